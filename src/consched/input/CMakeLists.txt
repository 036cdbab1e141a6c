consched_find_c_library(unistring unistr.h)
find_package(EXPAT REQUIRED)
find_package(Iconv REQUIRED)
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
consched_layer(input USES advice schedule
  LIBRARIES consched::unistring EXPAT::EXPAT Iconv::Iconv LibArchive::LibArchive ZLIB::ZLIB)
