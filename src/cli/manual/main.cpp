#include "cli/frame/programs.hpp"

int main(int argc, char** argv) { return consched::cli::write_manual_main(argc, argv); }
