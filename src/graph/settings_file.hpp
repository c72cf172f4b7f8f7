#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "graph/settings.hpp"

/// Settings as TOML.
namespace ksp {

/// The text of default_settings.toml.
std::string_view default_settings_text();
const SettingList& default_settings();

/// The defaults, with the changes that the file makes. Throws InputError.
SettingList read_settings(const std::filesystem::path& path);
/// The defaults' text, comments and all, with these values.
std::string settings_text(const SettingList& settings);

}  // namespace ksp
