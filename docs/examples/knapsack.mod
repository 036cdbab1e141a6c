# A knapsack with 30 capacities and 250 items: easy to fill well, and far too hard to solve to
# optimality. MathProg's random numbers are the same on every run.
set Items := 1..250;
set Resources := 1..30;
param use{Resources, Items} := 1 + floor(Uniform(0, 1000));
param worth{j in Items} := floor(sum{i in Resources} use[i, j] / 30 + Uniform(0, 500));

var take{Items} binary;
maximize total: sum{j in Items} worth[j] * take[j];
s.t. capacity{i in Resources}:
  sum{j in Items} use[i, j] * take[j] <= sum{j in Items} use[i, j] / 4;
end;
