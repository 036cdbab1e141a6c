#include "packed.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <memory>

namespace consched::probe {

std::string packed(Packing packing, const std::vector<std::pair<std::string, std::string>>& files) {
  constexpr std::array filters{ARCHIVE_FILTER_GZIP, ARCHIVE_FILTER_XZ, ARCHIVE_FILTER_ZSTD,
                               ARCHIVE_FILTER_BZIP2, ARCHIVE_FILTER_NONE};
  std::string bytes;
  const std::unique_ptr<archive, int (*)(archive*)> writer(archive_write_new(), archive_write_free);
  archive_write_add_filter(writer.get(), filters.at(static_cast<std::size_t>(packing)));
  archive_write_set_format(writer.get(),
                           packing == Packing::zip ? ARCHIVE_FORMAT_ZIP : ARCHIVE_FORMAT_RAW);
  archive_write_set_options(writer.get(), "compression-level=1");
  archive_write_set_bytes_in_last_block(writer.get(), 1);
  const auto append = [](archive* /*writer*/, void* target, const void* data, std::size_t size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), size);
    return static_cast<la_ssize_t>(size);
  };
  archive_write_open(writer.get(), &bytes, nullptr, append, nullptr);
  for (const auto& [name, content] : files) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    archive_entry_set_pathname(entry.get(), name.c_str());
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    archive_entry_set_size(entry.get(), std::ssize(content));
    archive_write_header(writer.get(), entry.get());
    archive_write_data(writer.get(), content.data(), content.size());
  }
  archive_write_close(writer.get());
  return bytes;
}

}  // namespace consched::probe
