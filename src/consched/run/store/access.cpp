#include "consched/run/store/access.hpp"

#include <endian.h>
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <map>

namespace consched {
namespace {

constexpr const char* acl_attribute = "system.posix_acl_access";
constexpr auto acl_no_id = static_cast<std::uint32_t>(ACL_UNDEFINED_ID);

/// The permissions by tag and id, which is the order that the kernel wants them in.
using AccessList = std::map<std::pair<std::uint16_t, std::uint32_t>, unsigned>;

/// What each entry really grants, and so without the mask.
AccessList access_list(const std::filesystem::path& path, mode_t mode) {
  const unsigned mask = (mode >> 3U) & 7U;
  AccessList list{{{ACL_GROUP_OBJ, acl_no_id}, mask}};
  const std::string bytes = attribute_of(path, acl_attribute);
  posix_acl_xattr_entry entry{};
  for (std::size_t at = sizeof(posix_acl_xattr_header); at + sizeof entry <= bytes.size();
       at += sizeof entry) {
    std::memcpy(&entry, &bytes[at], sizeof entry);
    list[{le16toh(entry.e_tag), le32toh(entry.e_id)}] = le16toh(entry.e_perm) & mask;
  }
  list[{ACL_USER_OBJ, acl_no_id}] = (mode >> 6U) & 7U;
  list[{ACL_OTHER, acl_no_id}] = mode & 7U;
  list.erase({ACL_MASK, acl_no_id});
  return list;
}

bool set_access_list(const Descriptor& file, AccessList list) {
  unsigned mask = 0;
  for (const auto& [key, granted] : list) {
    mask |= key.first == ACL_USER_OBJ || key.first == ACL_OTHER ? 0 : granted;
  }
  list[{ACL_MASK, acl_no_id}] = mask;
  std::string bytes;
  const auto append = [&](const auto& part) {
    bytes.resize(bytes.size() + sizeof part);
    std::memcpy(&bytes[bytes.size() - sizeof part], &part, sizeof part);
  };
  append(posix_acl_xattr_header{htole32(POSIX_ACL_XATTR_VERSION)});
  for (const auto& [key, granted] : list) {
    append(posix_acl_xattr_entry{htole16(key.first), htole16(static_cast<std::uint16_t>(granted)),
                                 htole32(key.second)});
  }
  return fsetxattr(file.number(), acl_attribute, bytes.data(), bytes.size(), 0) == 0;
}

/// Names the former owner and group in the list, and gives the new ones what they had before.
bool make_up_for_owners(const std::filesystem::path& old, const struct stat& was,
                        const Descriptor& fresh, const struct stat& is) {
  AccessList list = access_list(old, was.st_mode);
  unsigned& owner = list[{ACL_USER_OBJ, acl_no_id}];
  unsigned& group = list[{ACL_GROUP_OBJ, acl_no_id}];
  const unsigned other = list[{ACL_OTHER, acl_no_id}];
  // Without lists the mode may do, if the former owner is in the group.
  const bool mode_will_do = (is.st_uid == was.st_uid || (owner & ~group) == 0) &&
                            (is.st_gid == was.st_gid || group == other);
  if (is.st_uid != was.st_uid) {
    list[{ACL_USER, was.st_uid}] = std::exchange(owner, 0);
    for (const int kind : {R_OK, W_OK, X_OK}) {
      owner |= access(old.c_str(), kind) == 0 ? static_cast<unsigned>(kind) : 0;
    }
  }
  if (is.st_gid != was.st_gid) {
    list[{ACL_GROUP, was.st_gid}] |= group;
    const auto named = list.find({ACL_GROUP, is.st_gid});
    group = named == list.end() ? other : named->second;
  }
  return set_access_list(fresh, list) || mode_will_do;
}

}  // namespace

std::string attribute_of(const std::filesystem::path& path, const char* name) {
  std::string value(XATTR_SIZE_MAX, '\0');
  const ssize_t size = getxattr(path.c_str(), name, value.data(), value.size());
  return value.substr(0, size < 0 ? 0 : static_cast<std::size_t>(size));
}

bool copy_access(const std::filesystem::path& old, const Descriptor& fresh) {
  struct stat was{};
  struct stat is{};
  if (lstat(old.c_str(), &was) != 0 || fstat(fresh.number(), &is) != 0 ||
      (was.st_mode & S_IFMT) != (is.st_mode & S_IFMT)) {
    return true;
  }
  if (fchown(fresh.number(), was.st_uid, was.st_gid) == 0 ||
      fchown(fresh.number(), is.st_uid, was.st_gid) == 0) {
    fstat(fresh.number(), &is);
  }
  fchmod(fresh.number(), was.st_mode & (S_ISDIR(was.st_mode) ? 07777U : 0777U));
  for (const char* name :
       {acl_attribute, "system.posix_acl_default", "system.nfs4_acl", "security.selinux"}) {
    const std::string value = attribute_of(old, name);
    if (value.empty()) {
      // The new one may have inherited a list from its folder.
      fremovexattr(fresh.number(), name);
    } else if (fsetxattr(fresh.number(), name, value.data(), value.size(), 0) != 0 &&
               name == std::string_view(acl_attribute)) {
      return false;
    }
  }
  return (is.st_uid == was.st_uid && is.st_gid == was.st_gid) ||
         make_up_for_owners(old, was, fresh, is);
}

}  // namespace consched
