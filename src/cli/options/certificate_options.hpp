#pragma once

#include <string>

#include "cli/frame/command.hpp"
#include "consched/certificate/certificate.hpp"
#include "consched/input/load.hpp"

namespace consched::cli {

/// --certificate and --write-times.
Options certificate_options();

/// Throws InputError if a file that the command writes is also read, or is written twice.
void refuse_overwrites(const Arguments& arguments);

/// The advice as the options need it. Throws InputError if they ask for the atoms of advice that is
/// not discrete.
LoadedAdvice as_certified(const Arguments& arguments, LoadedAdvice loaded,
                          const std::string& times_option = "--write-times");

/// Writes the files that the options ask for.
void write_certificate(const Arguments& arguments, const Advice& advice,
                       const CertifiedClaims& claims);
void write_certificate(const Arguments& arguments, const Advice& from, const Advice& to,
                       const Real& distance);

}  // namespace consched::cli
