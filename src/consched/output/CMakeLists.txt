find_package(nlohmann_json REQUIRED)
consched_layer(output USES service)
consched_unoptimised(consched_output)
target_link_libraries(consched_output PRIVATE nlohmann_json::nlohmann_json)
