#pragma once

#include "output/output_buffer.hpp"
#include "text/json_writer.hpp"

/// An answer's explanations. Both write nothing for an answer without any.
namespace ksp {

/// Each iteration and then the pseudo-tree, as in chapter 5 of Tavares (2021), ending in an empty line.
void explain_as_text(OutputBuffer& buffer, const Answer& answer);
/// The member `explanation` of the object that `json` has open in the buffer.
void explain_as_json(OutputBuffer& buffer, JsonWriter& json, const Answer& answer);

}  // namespace ksp
