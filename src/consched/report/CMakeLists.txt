find_package(nlohmann_json REQUIRED)
consched_layer(report USES study)
target_link_libraries(consched_report PRIVATE nlohmann_json::nlohmann_json)
