// bin/NAME in the tarball. It starts lib/NAME through the loader that lies beside it, so that the
// system's C library may be of any age. It is linked statically. A shell script would not do: the
// shell changes the environment, which the programs of `consched run` must get as it was.

#include <sys/auxv.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

int main(int count, char** words) {
  // The path given to exec, which may be a link. Unlike /proc/self/exe it is always there.
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  const auto* const started_as = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
  std::array<char, PATH_MAX> resolved{};
  if (realpath(started_as, resolved.data()) == nullptr) {
    std::perror(started_as);
    return 2;
  }
  const std::string self = resolved.data();
  const std::size_t slash = self.rfind('/');
  const std::string lib = self.substr(0, slash) + "/../lib/";
  // Unlike LD_LIBRARY_PATH and LD_PRELOAD, the loader's options are not inherited.
  std::vector<std::string> command{lib + "ld.so", "--library-path", "$ORIGIN",
                                   "--preload",   "settle.so",      lib + self.substr(slash + 1)};
  command.insert(command.end(), words + (count > 0 ? 1 : 0), words + count);
  std::vector<char*> pointers(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) {
    pointers[i] = command[i].data();
  }
  execv(pointers.front(), pointers.data());
  std::perror(("cannot start " + command.front()).c_str());
  std::fputs("bin/ must stay beside lib/: link to this program, and do not copy it\n", stderr);
  return 2;
}
