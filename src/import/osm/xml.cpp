/// OSM XML has a reader of our own. libosmium's parser drops JOSM's action="delete", and rejects the
/// <center> and the members' geometry that Overpass writes.

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "import/osm/limits.hpp"
#include "import/osm/objects.hpp"
#include "text/bytes.hpp"
#include "text/xml.hpp"

namespace ksp::osm {
namespace {

template <class Number>
Number xml_number(std::string_view name, std::string_view text) {
  if (text.empty()) throw InputError(fmt::format("the attribute `{}` is missing", name));
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw InputError(fmt::format("{}=\"{:.40}\" is not a number in range", name, text));
  }
  return number;
}

std::optional<FixedPoint> xml_point(XmlAttributes attributes) {
  const auto lat = attributes["lat"], lon = attributes["lon"];
  if (lat.empty() && lon.empty()) return std::nullopt;
  const LatLon point{xml_number<double>("lat", lat), xml_number<double>("lon", lon)};
  if (!on_earth(point)) {
    throw InputError(
        fmt::format("lat=\"{:.40}\" lon=\"{:.40}\" is not a place in degrees; projected coordinates must be "
                    "converted to WGS 84",
                    lat, lon));
  }
  return fixed(point);
}

std::optional<Kind> xml_kind(std::string_view name) {
  if (name == "node") return Kind::node;
  if (name == "way") return Kind::way;
  return name == "relation" ? std::optional(Kind::relation) : std::nullopt;
}

/// Gathers elements into objects.
class XmlObjects final : public XmlHandler {
 public:
  explicit XmlObjects(const Scan& scan) : scan_(scan) {}

  void open(std::string_view name, XmlAttributes attributes, std::size_t depth) override {
    if (depth == 1) check_root(name);
    if (name == "osm" || name == "way") tell_time(scan_, attributes["timestamp"]);
    if (name == "meta") tell_time(scan_, attributes["osm_base"]);
    if (depth == 2) open_object(name, attributes);
    if (depth == 3 && object_) add_part(name, attributes);
  }

  void text(std::string_view part) override {
    if (remark_) remark_->append(part.substr(0, kLongestRemark - remark_->size()));
  }

  void close(std::string_view /*name*/, std::size_t depth) override {
    if (depth != 2) return;
    if (object_) visit_object();
    if (remark_ && remark_->find("error") != std::string::npos) {
      throw InputError(fmt::format("Overpass did not finish, so the map is incomplete:{}", *remark_));
    }
    object_.reset();
    remark_.reset();
  }

 private:
  static constexpr std::size_t kLongestRemark = 200;

  static void check_root(std::string_view name) {
    if (name == "osmChange" || name == "osmAugmentedDiff") throw InputError(kChangeRefusal);
    if (name != "osm")
      throw InputError(fmt::format("this is not OSM XML: it begins with <{:.40}>, not <osm>", name));
  }

  void open_object(std::string_view name, XmlAttributes attributes) {
    if (name == "action") throw InputError(kChangeRefusal);
    if (name == "remark") remark_.emplace();
    const auto kind = xml_kind(name);
    if (!kind || !(kind == Kind::node ? scan_.nodes : scan_.ways_and_relations)) return;
    const auto action = attributes["action"], version = attributes["version"];
    // Editors and converters give new objects version 0, -1 or none.
    const auto number =
        version.empty() || version[0] == '-' ? 0 : xml_number<std::uint32_t>("version", version);
    object_ =
        Object{*kind, xml_number<std::int64_t>("id", attributes["id"]), revision_of(number, !action.empty()),
               action == "delete" || attributes["visible"] == "false"};
    if (kind == Kind::node && !object_->deleted) object_->point = xml_point(attributes);
    string_count_ = 0;
    tag_strings_.clear();
    role_strings_.clear();
    nodes_.clear();
    members_.clear();
  }

  void add_part(std::string_view name, XmlAttributes attributes) {
    if (tag_strings_.size() + nodes_.size() + members_.size() >= limits::kOsmXmlParts) {
      throw InputError(
          fmt::format("an object has more than {} tags, nodes and members", limits::kOsmXmlParts));
    }
    if (name == "tag") {
      tag_strings_.push_back(keep(attributes["k"]));
      keep(attributes["v"]);
    } else if (name == "nd") {
      if (attributes["ref"].empty()) {
        throw InputError("a way's node has no `ref`; from Overpass, ask for `out body geom;`");
      }
      nodes_.push_back({xml_number<std::int64_t>("ref", attributes["ref"]), xml_point(attributes)});
    } else if (name == "member") {
      const auto kind = xml_kind(attributes["type"]);
      if (!kind)
        throw InputError(fmt::format("a member has the unknown type \"{:.40}\"", attributes["type"]));
      members_.push_back({*kind, xml_number<std::int64_t>("ref", attributes["ref"])});
      role_strings_.push_back(keep(attributes["role"]));
    }
  }

  /// Copies the text into a string that is used again for later objects, and returns its position.
  std::size_t keep(std::string_view text) {
    if (string_count_ == strings_.size()) strings_.emplace_back();
    strings_[string_count_] = text;
    return string_count_++;
  }

  void visit_object() {
    tags_.clear();
    for (const auto key : tag_strings_) tags_.push_back({strings_[key], strings_[key + 1]});
    for (std::size_t i = 0; i < members_.size(); ++i) members_[i].role = strings_[role_strings_[i]];
    object_->tags = Tags(tags_);
    object_->nodes = nodes_;
    object_->members = members_;
    scan_.visit(*object_);
  }

  const Scan& scan_;
  std::size_t string_count_ = 0;
  std::optional<Object> object_;
  std::optional<std::string> remark_;
  std::vector<std::string> strings_;
  std::vector<std::size_t> tag_strings_, role_strings_;
  std::vector<Tag> tags_;
  std::vector<WayNode> nodes_;
  std::vector<Member> members_;
};

/// What the first bytes prove. That outranks the declaration, which editors leave as it was.
const char* evident_encoding(std::string_view head) {
  if (head.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  const bool wide = head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF") ||
                    head.substr(0, 2).find('\0') != std::string_view::npos;
  return wide ? "UTF-16" : nullptr;
}

}  // namespace

void scan_xml(const std::filesystem::path& path, const Scan& scan) {
  const auto file = unpacked(file_bytes(path));
  const auto head = file->peek(kSniffedBytes);
  const auto* encoding = evident_encoding(head);
  // Pasted text often has blank lines above the declaration, which XML forbids.
  const auto blanks = head.substr(0, encoding == nullptr ? head.find_first_not_of(" \t\r\n") : 0);
  const auto skipped_lines = static_cast<std::size_t>(std::ranges::count(blanks, '\n'));
  file->skip(blanks.size());

  XmlObjects objects(scan);
  XmlParser parser(objects, {"OSM XML", "osm", limits::kOsmXmlDepth, limits::kOsmXmlElementBytes}, encoding);
  const auto feed = [&](std::string_view piece) {
    try {
      parser.feed(piece);
    } catch (const InputError& error) {
      throw InputError(fmt::format("line {}: {}", skipped_lines + parser.failed_line(), error.what()));
    }
  };
  for (auto piece = file->peek(1); !piece.empty(); piece = file->peek(1)) {
    feed(piece);
    file->skip(piece.size());
    scan.progress(file->share().value_or(0));
  }
  feed({});
}

}  // namespace ksp::osm
