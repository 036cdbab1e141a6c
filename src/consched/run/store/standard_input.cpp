#include "consched/run/store/standard_input.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {

std::filesystem::path rereadable(const std::string& name, Workspace& workspace) {
  const std::string shown = name == "-" ? "standard input" : in_quotes(name);
  const Descriptor source = name == "-" ? Descriptor(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0))
                                        : Descriptor::open(name, O_RDONLY);
  struct stat about{};
  if (!source.is_open() || fstat(source.number(), &about) != 0) {
    throw_errno("read " + shown + " for --stdin");
  }
  if (S_ISDIR(about.st_mode)) {
    throw InputError("--stdin needs a file, and " + shown + " is a folder");
  }
  if (name != "-" && S_ISREG(about.st_mode)) {
    return name;
  }
  std::filesystem::path path = workspace.new_folder() / "input";
  const Descriptor copy = Descriptor::open(path, O_WRONLY | O_CREAT | O_EXCL);
  if (!copy.is_open() || !copy.copy_from(source.number())) {
    throw_errno("keep a copy of " + shown + " for --stdin");
  }
  return path;
}

}  // namespace consched
