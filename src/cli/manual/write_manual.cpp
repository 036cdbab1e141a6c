#include <filesystem>

#include "cli/frame/programs.hpp"
#include "cli/frame/terminal.hpp"
#include "cli/manual/manual.hpp"
#include "consched/output/output.hpp"

namespace consched::cli {

int write_manual_main(int argc, char** argv) {
  try {
    if (argc != 2) {
      throw InputError("name the folder to write the manual to");
    }
    const std::filesystem::path folder = argv[1];
    const std::vector<Command> all = commands();
    write_file(folder / "consched.1", man_page(all));
    write_file(folder / "consched.bash", bash_completion(all));
    write_file(folder / "_consched", zsh_completion(all));
    write_file(folder / "consched.fish", fish_completion(all));
    return 0;
  } catch (const std::exception& error) {
    tell(Style::bad, error.what());
    return 1;
  }
}

}  // namespace consched::cli
