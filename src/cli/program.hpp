#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"

/// What the command-line programs share. A program's main is:
///
///     int main(int argc, char** argv) {
///       return ksp::tool::run("ksp-name", [&] {
///         ksp::tool::CommandLine line("What it does", "Examples");
///         line.parse(argc, argv);
///         return ksp::Status::ok;
///       });
///     }
namespace ksp::tool {

/// Thrown to end the program quietly, with status 0: after --help, or when nobody reads the output any more.
struct Finished {};

/// Runs `body`, and gives the exit status for what that returns or throws.
int run(const char* program, const std::function<Status()>& body) noexcept;
/// As given to run().
const char* program_name();

/// A line on standard error, after the program's name.
void tell(std::string_view message);
void warn(std::string_view message);
void warn_of_each(const std::vector<std::string>& messages);
/// For a saved page, whose reader never sees standard error.
std::vector<std::string> warnings_so_far();

/// Writes to standard output, unbuffered. Throws InputError, or Finished when the reader has gone.
void print(std::string_view text);

/// Throws UsageError when `output` is one of the inputs under any name. The input "-" is standard input;
/// empty ones are ignored.
void refuse_overwriting(const std::filesystem::path& output,
                        const std::vector<std::filesystem::path>& inputs);

}  // namespace ksp::tool
