#include "cli/frame/programs.hpp"

int main(int argc, char** argv) { return consched::cli::consched_main(argc, argv); }
