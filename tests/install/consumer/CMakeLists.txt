# A user's project. It fetches consched if it is given a repository, and looks for it otherwise.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(consched GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(consched)
else()
  find_package(consched ${WANTED_VERSION} REQUIRED)
endif()

add_executable(plan plan.cpp)
target_link_libraries(plan PRIVATE consched::consched)
