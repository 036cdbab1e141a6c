// Run by the build: writes the man page and the shell completions into the folder given.

#include <filesystem>

#include "../terminal.hpp"
#include "consched/report/output.hpp"
#include "manual.hpp"

int main(int argc, char** argv) {
  namespace cli = consched::cli;
  try {
    if (argc != 2) {
      throw consched::InputError("name the folder to write the manual to");
    }
    const std::filesystem::path folder = argv[1];
    const std::vector<cli::Command> all = cli::commands();
    consched::write_file(folder / "consched.1", cli::man_page(all));
    consched::write_file(folder / "consched.bash", cli::bash_completion(all));
    consched::write_file(folder / "_consched", cli::zsh_completion(all));
    consched::write_file(folder / "consched.fish", cli::fish_completion(all));
    return 0;
  } catch (const std::exception& error) {
    cli::tell(cli::Style::bad, error.what());
    return 1;
  }
}
