find_package(nlohmann_json REQUIRED)
consched_layer(run USES schedule)
consched_unoptimised(consched_run)
target_link_libraries(consched_run PRIVATE nlohmann_json::nlohmann_json)
