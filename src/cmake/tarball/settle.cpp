// lib/settle.so in the tarball, loaded before a program's main(). It undoes two effects of starting
// through a loader of our own.

#include <iconv.h>
#include <sys/prctl.h>

#include <cstdlib>
#include <optional>
#include <string>

namespace {

/// The C library hands a constructor the arguments of main(), and the first is lib/NAME.
[[gnu::constructor]] void settle_in(int /*count*/, char** words) {
  const std::string program = words[0];
  const std::size_t name = program.rfind('/') + 1;
  // Otherwise top and pkill would know the process as ld.so.
  prctl(PR_SET_NAME, program.c_str() + name);

  // iconv must load the converters that belong to our C library. It reads their path once, so the
  // variable can be put back before any child inherits it.
  const char* const given = std::getenv("GCONV_PATH");
  const auto before = given != nullptr ? std::optional<std::string>(given) : std::nullopt;
  setenv("GCONV_PATH", (program.substr(0, name) + "gconv").c_str(), 1);
  iconv_close(iconv_open("UTF-8", "ASCII"));
  if (before) {
    setenv("GCONV_PATH", before->c_str(), 1);
  } else {
    unsetenv("GCONV_PATH");
  }
}

}  // namespace
