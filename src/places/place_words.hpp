#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "describe/answer.hpp"
#include "text/json_writer.hpp"

/// Named places, for people and for programs to read.
namespace ksp {

/// "Mill Road, Eastwick", which finds the place again.
std::string name_and_town(const NamedPlace& place);
/// "Mill Road, Eastwick (street at 50.02100,-15.04100)"
std::string place_words(const NamedPlace& place);

/// A line for each point that was given by name: "Start: Mill Road, Eastwick (street at ...)".
std::vector<std::string> names_taken(const Answer& answer);
/// A warning for each of those names that other places share.
std::vector<std::string> shared_name_warnings(const Answer& answer);

/// An object with `name`, `kind`, `near`, `lat` and `lon`.
void write_named_place(JsonWriter& json, const NamedPlace& place);
/// The members `name`, `kind` and `near`, and `others` if there are any.
void write_name_members(JsonWriter& json, const NameMatch& match);

}  // namespace ksp
