#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "describe/answer.hpp"
#include "text/json_writer.hpp"

/// Telling the user of blocked points.
namespace ksp {

/// "the start is blocked by maxheight=3 on way 42 (Mill Lane); the nearest usable road is 420 m away"
std::string blocked_words(std::string_view role, const Blockage& blockage);
/// One for each of the answer's blocked points.
std::vector<std::string> blocked_warnings(const Answer& answer);
/// For one cell of a table: "the destination: way 42 maxheight=3". Empty when no point is blocked.
std::string blocked_cell(const Answer& answer);
/// The member `blocked_by`, if the place has one.
void write_blocked_member(JsonWriter& json, const Place& place);

}  // namespace ksp
