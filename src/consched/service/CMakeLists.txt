find_package(nlohmann_json REQUIRED)
consched_layer(service USES plan certificate input)
consched_unoptimised(consched_service)
target_link_libraries(consched_service PRIVATE nlohmann_json::nlohmann_json)
