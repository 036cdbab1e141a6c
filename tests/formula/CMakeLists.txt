foreach(name formulas attack paper_bounds sweep)
  consched_script_test(formula_${name} LABEL cli SCRIPT test_${name}.py)
endforeach()
