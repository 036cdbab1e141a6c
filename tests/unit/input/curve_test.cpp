#include "consched/input/curve.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "../../input/packed.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// The rows as "budget:quality", then what else the reader says; or the error.
std::string curve_in(const std::string& bytes) {
  const std::string path = testing::TempDir() + "curve-" + std::to_string(getpid());
  std::ofstream(path, std::ios::binary) << bytes;
  std::string text;
  try {
    const CurveRows curve = read_curve(path);
    for (const MeasuredQuality& row : curve.rows) {
      text += (text.empty() ? "" : " ") + row.budget.str() + ":" + row.quality.str();
    }
    text += curve.has_units ? " seconds" : "";
    text += curve.lower_is_better ? " lower" : "";
    text += curve.warnings.empty() ? "" : " warned";
  } catch (const InputError& error) {
    text = error.what();
  }
  std::filesystem::remove(path);
  return text;
}

TEST(ReadCurve, TakesEveryFormOfTable) {
  for (const char* text : {
           "budget,accuracy\n0,0.05\n3600,0.75\n1800,0.5\n",
           "0,0.05\n3600,0.75\n1800,0.5\n",
           "0 0.05\n3600 0.75\n1800 0.5\n",
           "x;y\r\n0;0,05\r\n3600;0,75\r\n1800;0,5\r\n",
           "accuracy\tbudget\n5%\t0\n75 %\t3600\n50%\t1800\n",
           "y,time\n0.05,0\n0.75,3600\n0.5,1800\n",
           ",x,y\n0,0,0.05\n1,3600,0.75\n2,1800,0.5\n",
           "model,epochs,time,acc,acc_std\na,0,0,0.05,0\na,2,3600,0.75,1\na,1,1800,0.5,2\n",
           "budget,loss,quality\n0,9,0.05\n3600,7,0.75\nbudget,loss,quality\n1800,8,0.5\n",
           "budget,accuracy\n-,%\n0,0.05\n3600,0.75\n1800,0.5\n",
           R"({"0": 0.05, "3600": 0.75, "1800": 0.5})",
           "[[0, 0.05], [3600, 0.75], [1800, 0.5]]",
           R"({"quality": [0.05, 0.75, 0.5], "budget": [0, 3600, 1800]})",
           R"([{"t": 0, "q": 5e-2}, {"q": 0.75, "t": 3600}, {"t": 1800, "q": "50%"}])",
       }) {
    EXPECT_EQ(curve_in(text), "0:1/20 3600:3/4 1800:1/2") << text;
  }
  EXPECT_EQ(curve_in("60,5\n120,-7\n"), "60:5 120:-7");
  EXPECT_EQ(curve_in("Our model\n\nbudget,quality\n60,5\n120,7\n"), "60:5 120:7 warned");
  EXPECT_EQ(curve_in("budget;quality\n1.800;0,5\n"), "1800:1/2 warned");
  EXPECT_EQ(curve_in("[[1.125, 2.125]]"), "9/8:17/8");
}

TEST(ReadCurve, ConvertsUnitsToSeconds) {
  EXPECT_EQ(curve_in("0.1,0\n0.5,30min\n1,1:00:00\n"), "0:1/10 1800:1/2 3600:1 seconds");
  EXPECT_EQ(curve_in("budget_s,q\n30,1\n"), "30:1 seconds");
  EXPECT_EQ(curve_in("budget,unit,q\n30,min,1\n2,h,3\n"), "1800:1 7200:3 seconds");
  EXPECT_EQ(curve_in("time (hh:mm),q\n0:30,1\n"), "1800:1 seconds");
  EXPECT_EQ(curve_in("Budget (min),q\n30,1\n"), "1800:1 seconds warned");
  EXPECT_EQ(curve_in("budget,q\n[h],[%]\n2,1\n3,4\n"), "7200:1 10800:4 seconds warned");
  EXPECT_EQ(curve_in("budget,q\n30,1\n2min,3\n"), "30:1 120:3 seconds warned");
}

TEST(ReadCurve, UnpacksArchivesAndWorkbooks) {
  using probe::Packing;
  EXPECT_EQ(curve_in(probe::packed(Packing::gzip, {{"c", "budget,q\n60,5\n"}})), "60:5");
  EXPECT_EQ(
      curve_in(probe::packed(
          Packing::zip, {{"xl/workbook.xml", R"(<workbook><sheet name="a" id="r"/></workbook>)"},
                         {"xl/_rels/workbook.xml.rels", R"(<a><b Id="r" Target="s.xml"/></a>)"},
                         {"xl/s.xml",
                          "<sheetData><row><c><v>60</v></c><c><v>0.10000000000000001</v></c></row>"
                          "<row><c><v>90</v></c><c><v>0.125</v></c></row></sheetData>"}})),
      "60:1/10 90:1/8");
}

TEST(ReadCurve, TakesTheScoredContractsOfARun) {
  const std::string start = R"({"schema": 1, "event": "start", "command": ["a", "b"])";
  const std::string rest = R"(}
{"schema": 1, "event": "contract", "budget": 0.5, "score": null}
{"schema": 1, "event": "contract", "budget": 1.125, "score": -2.5}
{"schema": 1, "event": "contract", "budget": 2}
{"schema": 1, "event": "contract", "budget": 4, "score": 1e-3}
{"schema": 1, "event": "end", "budget": 4, "score": 1e-3}
)";
  const std::string lower = start + R"(, "lower_is_better": true)" + rest;
  EXPECT_EQ(curve_in(start + rest), "9/8:-5/2 4:1/1000 0:-5/2 seconds warned");
  EXPECT_EQ(curve_in(lower), "9/8:-5/2 4:1/1000 0:1/1000 seconds lower warned");
  EXPECT_NE(curve_in(lower + start + rest).find("line 9: its runs disagree"), std::string::npos);
  EXPECT_NE(curve_in(start + "}\n").find("no contract has a score"), std::string::npos);
}

TEST(ReadCurve, TakesWhateverLogARunCanResume) {
  const std::string start = "{\"schema\":1,\"event\":\"start\",\"command\":[\"a\"]}\n";
  const std::string scored = R"({"schema":1,"event":"contract","budget":2,"score":0.5})";
  std::string failures;
  for (int line = 0; line < 1000; ++line) {
    failures += "{\"schema\":1,\"event\":\"contract\",\"budget\":1}\n";
  }
  EXPECT_EQ(curve_in(start + failures + scored), "2:1/2 seconds");
  for (std::size_t kept = 0; kept < scored.size(); ++kept) {
    const std::string cut = scored.substr(0, kept);
    std::string log = "job 7\n";
    log.append(start).append(cut).append("\n").append(start).append(scored).append("\n").append(
        cut);
    EXPECT_EQ(curve_in(log), "2:1/2 seconds");
  }
  EXPECT_EQ(curve_in(start + scored + "\n" + R"({"schema":1,"event":"start","command":["b"]})" +
                     "\n" + scored),
            "2:1/2 2:1/2 seconds warned");
}

TEST(ReadCurve, NamesTheLineOrTheCause) {
  std::string endless;
  for (int row = 0; row <= 1'000'300; ++row) {
    endless += "1,2\n";
  }
  for (const auto& [text, part] : std::vector<std::pair<std::string, std::string>>{
           {"", "is empty"},
           {"budget,quality\n", "no rows"},
           {"budget,quality\n1,2\n-3,4\n", "line 3: the budget '-3' is negative"},
           {"budget,quality\n1,2\nsoon,4\n", "line 3: the budget 'soon' is not a number"},
           {"budget,quality\n1,2\n3,\n", "line 3: the quality '' is not a number"},
           {"budget,quality\n1,2\n3,4s\n", "line 3: the quality '4s' is not a number"},
           {"budget,quality\n1,2\n3,4,5\n6,7\n", "line 3 has 3 fields"},
           {"budget,quality\n12:30,2\n", "line 2: the budget '12:30' is ambiguous"},
           {"budget;quality\n1,800;2\n", "marks decimals or thousands; save the curve"},
           {"time,loss,accuracy\n1,2,3\n", "2 'loss', 3 'accuracy'; name two"},
           {"1,2,3\n4,5,6\n", "name two"},
           {"budget\n1\n2\n", "one of qualities"},
           {endless, "limit of 1000000"},
       }) {
    EXPECT_NE(curve_in(text).find(part), std::string::npos) << curve_in(text);
  }
}

}  // namespace
}  // namespace consched
