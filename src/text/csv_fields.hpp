#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// What CsvReader's search for the header and its reading of rows share.
namespace ksp {

enum class CsvSplit : std::uint8_t { whole, open_quote, broken_quote };

/// The fields point into `row` or `unquoted`. Only a quote that begins a field is special, so 41°8'58"N needs
/// none. After a fault, `fields` has those before it.
CsvSplit split_csv(std::string_view row, char delimiter, std::vector<std::string_view>& fields,
                   std::string& unquoted);

/// The message for a row that is still inside quotes at its limit.
std::string open_quote_words();

}  // namespace ksp
