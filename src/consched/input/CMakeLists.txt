consched_find_c_library(csv csv.h)
consched_find_c_library(unistring unistr.h)
find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
consched_layer(input USES advice
  LIBRARIES consched::csv consched::unistring Iconv::Iconv ZLIB::ZLIB)
target_link_libraries(consched_input PRIVATE nlohmann_json::nlohmann_json)
