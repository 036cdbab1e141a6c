#include "consched/formula/writers/writers.hpp"
#include "consched/output/number_text.hpp"

namespace consched::formula {

int usual_digits(std::string_view format) {
  if (format == "json") {
    return 30;
  }
  return format == "csv" ? 15 : 6;
}

Json figure_json(const Figure& figure, int digits) {
  return figure ? Json::number(*figure, digits)
                : Json::object({{"value", {}}, {"lower", "inf"}, {"upper", "inf"}, {"exact", {}}});
}

std::string figure_text(const Figure& figure, int digits) {
  return figure ? number_text(*figure, digits) : "unbounded";
}

Json assignment_json(const std::vector<std::string>& variables, const Assignment& at) {
  Json json = Json::object();
  for (std::size_t i = 0; i < at.size(); ++i) {
    json.set(variables[i], at[i].text());
  }
  return json;
}

}  // namespace consched::formula
