#include "consched/input/bytes/unpack.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>

#include <array>
#include <clocale>
#include <cstdio>
#include <memory>
#include <new>
#include <optional>

#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"
#include "consched/number/wide.hpp"

namespace consched::input {
namespace {

constexpr std::size_t unpack_step = std::size_t{1} << 18U;

/// Refuses early, and in little memory, what would pass the limit at the rate of its first eighth.
void require_on_course(std::size_t unpacked, std::size_t taken, std::size_t packed) {
  if (unpacked > most_held_bytes / 8 &&
      Wide{unpacked} * packed > Wide{most_held_bytes + most_held_bytes / 10} * taken) {
    refuse(
        "unpacks at a rate that would pass the limit of {} MiB for compressed text; unpack it to a "
        "plain file first",
        most_held_bytes >> 20U);
  }
}

struct Packing {
  std::string_view name;
  int (*enable)(archive*);
};

/// Nothing for gzip, and for data that is not packed.
const Packing* packing_of(const Source& source) {
  static constexpr std::array<Packing, 4> packings{
      {{"zip", archive_read_support_format_zip_seekable},
       {"xz", archive_read_support_filter_xz},
       {"zstd", archive_read_support_filter_zstd},
       {"bzip2", archive_read_support_filter_bzip2}}};
  const std::string head = source.slice(0, 10);
  const std::array found{
      head.starts_with("PK\3\4") || head.starts_with("PK\5\6"), head.starts_with("\xFD\x37zXZ"),
      head.starts_with("\x28\xB5\x2F\xFD") || head.starts_with("\x50\x2A\x4D\x18"),
      head.starts_with("BZh") && (head.ends_with("1AY&SY") || head.ends_with("\x17rE8P\x90"))};
  const auto* which = std::ranges::find(found, true);
  return which == found.end() ? nullptr : packings.begin() + (which - found.begin());
}

/// libarchive over a Source, with nothing enabled but the one packing that its bytes show.
class Archive {
 public:
  Archive(const Source& source, const Packing& packing) : source_(source), name_(packing.name) {
    if (!handle_) {
      throw std::bad_alloc();
    }
    // Anything less means that libarchive would start another program.
    require(packing.enable(handle_.get()) == ARCHIVE_OK);
    if (name_ != "zip") {
      archive_read_support_format_raw(handle_.get());
      archive_read_support_format_empty(handle_.get());
    }
    archive_read_set_read_callback(handle_.get(), read_more);
    archive_read_set_seek_callback(handle_.get(), seek);
    archive_read_set_callback_data(handle_.get(), this);
    require(archive_read_open1(handle_.get()) == ARCHIVE_OK);
  }

  /// Moves to the next file, and gives its name.
  std::optional<std::string> next() {
    // libarchive gives names in the locale's encoding, and drops those that it cannot hold.
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", locale_t{});
    const locale_t usual = uselocale(utf8);
    const int status = archive_read_next_header(handle_.get(), &entry_);
    const char* name =
        status == ARCHIVE_OK || status == ARCHIVE_WARN ? archive_entry_pathname(entry_) : nullptr;
    uselocale(usual);
    if (status == ARCHIVE_EOF) {
      return std::nullopt;
    }
    require(status >= ARCHIVE_WARN);
    const bool folder = archive_entry_filetype(entry_) == AE_IFDIR;
    return std::string(name != nullptr ? name : "?") + (folder ? "/" : "");
  }

  void read(const std::function<bool(std::string_view)>& take) {
    if (archive_entry_is_encrypted(entry_) != 0) {
      refuse("is an encrypted zip archive; unzip it first");
    }
    const bool sized = archive_entry_size_is_set(entry_) != 0;
    const auto most =
        sized ? static_cast<std::size_t>(archive_entry_size(entry_)) : most_held_bytes;
    Source::require_room(most);
    std::string buffer(unpack_step, '\0');
    for (std::size_t total = 0;;) {
      const la_ssize_t count = archive_read_data(handle_.get(), buffer.data(), buffer.size());
      require(count >= 0);
      Source::require_room(total += static_cast<std::size_t>(count));
      require(total <= most);
      if (!sized) {
        require_on_course(total, taken(), source_.size());
      }
      if (count == 0 || !take({buffer.data(), static_cast<std::size_t>(count)})) {
        return;
      }
    }
  }

  /// libarchive ends bzip2 without a word where the next stream is damaged, or text was appended.
  void require_only_padding_left() const {
    for (std::size_t at = taken(); at < source_.size(); at += unpack_step) {
      require(source_.slice(at, unpack_step).find_first_not_of('\0') == std::string::npos);
    }
  }

 private:
  std::size_t taken() const {
    return static_cast<std::size_t>(archive_filter_bytes(handle_.get(), -1));
  }

  void require(bool holds) const {
    if (!holds) {
      const char* cause = archive_error_string(handle_.get());
      if (cause != nullptr && std::string_view(cause).ends_with("too much memory for decoding")) {
        refuse(
            "is zstd data with a window of over 128 MiB; pipe it through zstd -dc --long=31 and "
            "give - as the advice");
      }
      refuse("is {} data that is damaged or cut short{}", name_,
             cause != nullptr ? ": " + shown(trimmed(cause)) : "");
    }
  }

  static la_ssize_t read_more(archive* /*handle*/, void* data, const void** bytes) noexcept {
    auto& self = *static_cast<Archive*>(data);
    try {
      self.packed_ = self.source_.slice(self.offset_, std::size_t{1} << 16U);
    } catch (const std::exception&) {
      return ARCHIVE_FATAL;
    }
    self.offset_ += self.packed_.size();
    *bytes = self.packed_.data();
    return std::ssize(self.packed_);
  }

  static la_int64_t seek(archive* /*handle*/, void* data, la_int64_t offset, int whence) noexcept {
    auto& self = *static_cast<Archive*>(data);
    const std::size_t base = whence == SEEK_END ? self.source_.size() : self.offset_;
    self.offset_ = std::min((whence == SEEK_SET ? 0 : base) + static_cast<std::size_t>(offset),
                            self.source_.size());
    return static_cast<la_int64_t>(self.offset_);
  }

  const Source& source_;
  std::string_view name_;
  std::size_t offset_ = 0;
  std::string packed_;
  std::unique_ptr<archive, int (*)(archive*)> handle_{archive_read_new(), archive_read_free};
  archive_entry* entry_ = nullptr;
};

/// gzip ends with the unpacked size modulo 2^32, and packs by at most 1032 to 1.
void require_gzip_room(const Source& source) {
  std::size_t stated = 0;
  const std::string tail = source.slice(source.size() - std::min<std::size_t>(source.size(), 4), 4);
  for (std::size_t i = 0; i < tail.size(); ++i) {
    stated |= std::size_t{static_cast<unsigned char>(tail[i])} << 8 * i;
  }
  if (stated > most_held_bytes && stated / 1032 <= source.size()) {
    refuse(
        "is gzip data that is cut short, or that holds more than the limit of {} MiB for "
        "compressed text; unpack it to a plain file first",
        most_held_bytes >> 20U);
  }
}

/// By zlib itself, as libarchive does not check gzip's CRC and would pass a damaged digit on.
Source gunzipped(const Source& source) {
  require_gzip_room(source);
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  Source result;
  std::string packed;
  std::string text(unpack_step, '\0');
  int status = Z_OK;
  for (std::size_t offset = 0;;) {
    if (stream.avail_in == 0) {
      packed = source.slice(offset, unpack_step);
      offset += packed.size();
      stream.next_in = reinterpret_cast<Bytef*>(packed.data());
      stream.avail_in = static_cast<uInt>(packed.size());
    }
    // Tapes pad with zeros, and rotated logs are often several members in a row.
    if (status == Z_STREAM_END) {
      if (stream.avail_in == 0) {
        return result;
      }
      if (*stream.next_in == 0) {
        ++stream.next_in;
        --stream.avail_in;
        continue;
      }
      inflateReset(&stream);
    }
    stream.next_out = reinterpret_cast<Bytef*>(text.data());
    stream.avail_out = static_cast<uInt>(text.size());
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      refuse("is gzip data that is damaged or cut short");
    }
    result.append({text.data(), text.size() - stream.avail_out});
    require_on_course(result.size(), offset - stream.avail_in, source.size());
  }
}

std::string only_name(const Source& source) {
  const std::vector<std::string> names = zip_names(source);
  if (std::ranges::count(names, "content.xml") + std::ranges::count(names, "xl/workbook.bin") > 0) {
    refuse(
        "is an .ods or .xlsb spreadsheet; convert it with soffice --headless --convert-to xlsx "
        "FILE");
  }
  if (names.size() != 1) {
    std::string list;
    for (std::size_t i = 0; i < std::min<std::size_t>(names.size(), 8); ++i) {
      list += (i == 0 ? ", such as " : ", ") + shown(names[i]);
    }
    refuse(
        "is a zip archive of {} files{}; pipe one through unzip -p FILE NAME and give - as the "
        "advice",
        names.size(), list);
  }
  return names.front();
}

}  // namespace

bool is_packed(const Source& source) {
  return source.slice(0, 2) == "\x1F\x8B" || packing_of(source) != nullptr;
}

bool is_zip(const Source& source) { return is_packed(source) && source.slice(0, 2) == "PK"; }

Source unpacked(const Source& source) {
  const Packing* packing = packing_of(source);
  if (packing == nullptr) {
    return gunzipped(source);
  }
  Source result;
  const auto take = [&](std::string_view bytes) {
    result.append(bytes);
    return true;
  };
  if (is_zip(source)) {
    read_zip_file(source, only_name(source), take);
  } else if (Archive stream(source, *packing); stream.next()) {
    stream.read(take);
    stream.require_only_padding_left();
  }
  return result;
}

std::vector<std::string> zip_names(const Source& source) {
  std::vector<std::string> names;
  Archive zip(source, *packing_of(source));
  while (const auto name = zip.next()) {
    const std::string_view base = std::string_view(*name).substr(name->rfind('/') + 1);
    if (!base.empty() && !name->starts_with("__MACOSX/") && !base.starts_with("._") &&
        !is_one_of(base, ".DS_Store Thumbs.db desktop.ini")) {
      names.push_back(*name);
    }
  }
  return names;
}

bool read_zip_file(const Source& source, const std::string& name,
                   const std::function<bool(std::string_view)>& take) {
  Archive zip(source, *packing_of(source));
  while (const auto other = zip.next()) {
    if (lower_case(*other) == lower_case(name)) {
      zip.read(take);
      return true;
    }
  }
  return false;
}

}  // namespace consched::input
