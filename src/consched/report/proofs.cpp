#include "consched/report/proofs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <sstream>
#include <system_error>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"
#include "page_sources.hpp"

namespace consched {
namespace {

// The type that json.cpp uses, so that the two share their template code.
using ProofsJson = nlohmann::ordered_json;

constexpr std::size_t largest_proofs_file = 1U << 20U;

std::string proofs_content(const std::filesystem::path& path) {
  std::FILE* file = std::fopen(path.c_str(), "rbe");
  if (file == nullptr) {
    throw InputError(std::generic_category().message(errno));
  }
  std::string content(largest_proofs_file + 1, '\0');
  content.resize(std::fread(content.data(), 1, content.size(), file));
  const int error = std::ferror(file) != 0 ? errno : 0;
  std::fclose(file);
  if (error != 0) {
    throw InputError(std::generic_category().message(error));
  }
  if (content.size() > largest_proofs_file) {
    throw InputError("it is larger than 1 MiB");
  }
  return content;
}

ProofsJson parsed_proofs(const std::string& content) {
  // An ordered object copies its members as it grows, and a copy recurses.
  const auto shallow = [](int depth, ProofsJson::parse_event_t, const ProofsJson&) {
    if (depth > 16) {
      throw InputError("it is nested too deeply");
    }
    return true;
  };
  ProofsJson json = ProofsJson::parse(content, shallow, false);
  if (json.is_discarded()) {
    throw InputError("it is not JSON");
  }
  return json;
}

bool is_name(const ProofsJson& json) {
  return json.is_string() && !json.get_ref<const std::string&>().empty();
}

std::vector<Proof> proofs_in(ProofsJson json) {
  if (!json.is_object() || json["schema"] != 1 || !json["claims"].is_array()) {
    throw InputError(R"(it needs "schema": 1 and a list "claims", as ./dev prove writes them)");
  }
  std::vector<Proof> proofs;
  for (ProofsJson& entry : json["claims"]) {
    if (!entry.is_object() || !is_name(entry["claim"]) || !is_name(entry["theorem"]) ||
        !entry["assumptions"].is_array() ||
        !std::all_of(entry["assumptions"].begin(), entry["assumptions"].end(), is_name)) {
      throw InputError(fmt::format(
          R"(entry {} needs the texts "claim" and "theorem", and a list of texts "assumptions")",
          proofs.size() + 1));
    }
    proofs.push_back({entry["claim"].get<std::string>(), entry["theorem"].get<std::string>(),
                      entry["assumptions"].get<std::vector<std::string>>()});
  }
  return proofs;
}

}  // namespace

std::vector<std::string> theorems_of(std::string_view id) {
  std::vector<std::string> theorems;
  std::istringstream lines{std::string(page_source_claims)};
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string claim;
    if (std::string theorem; words >> claim >> theorem && claim == id && !id.starts_with('#')) {
      theorems.push_back(theorem);
    }
  }
  return theorems;
}

bool is_ours(const Proof& proof) {
  return std::ranges::count(theorems_of(proof.claim), proof.theorem) > 0;
}

bool is_proved(std::string_view id, const std::vector<Proof>& proofs) {
  const std::vector<std::string> theorems = theorems_of(id);
  return !theorems.empty() && std::ranges::any_of(proofs, [&](const Proof& proof) {
    return proof.claim == id && proof.theorem == theorems.front();
  });
}

std::vector<Proof> read_proofs(const std::filesystem::path& path) {
  try {
    return proofs_in(parsed_proofs(proofs_content(path)));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {}: {}", in_quotes(path.string()), error.what()));
  }
}

}  // namespace consched
