#include "config/yaml.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <bitclimb/error.hpp>
#include <bitclimb/text.hpp>
#include <map>
#include <sstream>

namespace bitclimb {
namespace {

/// Builds Nodes from the parser's events. yaml-cpp's own tree would hide repeated keys, and has
/// neither merge keys nor a limit on what aliases expand to.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(Origin origin, bool from_file)
      : origin_(std::make_shared<Origin>(std::move(origin))), from_file_(from_file) {}

  Node take() { return root_ ? std::move(*root_) : start(Node::Kind::null, {}); }
  [[noreturn]] void fail(const YAML::Mark& mark, const std::string& cause) const {
    start(Node::Kind::null, mark).fail(cause);
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish(start(Node::Kind::null, mark), anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = start(Node::Kind::scalar, mark);
    node.text = value;
    count(node, open_.size());
    finish(std::move(node), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (!anchors_.contains(anchor)) fail(mark, "an alias cannot be used inside its own anchor");
    count(anchors_[anchor], open_.size());
    Node copy = anchors_[anchor];
    copy.line = start(copy.kind, mark).line;
    finish(std::move(copy), YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> key{};
    std::map<std::string, std::size_t> lines_of_keys{};
    std::vector<Node> merged{};
  };

  Node start(Node::Kind kind, const YAML::Mark& mark) const {
    return {.kind = kind,
            .origin = origin_,
            .line = from_file_ ? static_cast<std::size_t>(mark.line + 1) : 0};
  }

  void count(const Node& node, std::size_t depth) {
    values_ += 1 + (node.text.size() + node.key.size()) / 64;
    if (values_ > kMaxYamlValues) {
      throw InputError("{}: with its aliases expanded, it passes the limit of {} values",
                       node.place(), kMaxYamlValues);
    }
    if (depth > kMaxYamlDepth) {
      throw InputError("{}: it is nested past the depth limit of {}", node.place(), kMaxYamlDepth);
    }
    for (const Node& item : node.items) count(item, depth + 1);
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    open_.push_back({start(kind, mark), anchor});
    count(open_.back().node, open_.size());
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    for (Node& source : done.merged) {
      if (!source.is_map()) source.fail("`<<` merges a map, or a list of maps");
      for (Node& item : source.items) {
        if (done.lines_of_keys.emplace(item.key, 0).second) done.node.items.push_back(item);
      }
    }
    finish(std::move(done.node), done.anchor);
  }

  void finish(Node node, YAML::anchor_t anchor) {
    if (node.kind == Node::Kind::null) count(node, 0);
    if (anchor != YAML::NullAnchor) {
      count(node, 0);
      anchors_[anchor] = node;
      node.anchored = true;
    }
    if (open_.empty()) {
      if (node.kind == Node::Kind::null) return;
      if (root_) node.fail("a second YAML document starts here; give one");
      root_ = std::move(node);
    } else if (open_.back().node.is_list()) {
      open_.back().node.items.push_back(std::move(node));
    } else {
      add_to_map(open_.back(), std::move(node));
    }
  }

  static void add_to_map(Open& map, Node node) {
    if (!map.key) {
      if (!node.is_scalar()) node.fail("a key must be text");
      map.key = std::move(node);
      return;
    }
    const Node key = std::move(*map.key);
    map.key.reset();
    if (key.text == "<<") {
      for (Node& source : node.one_or_many()) map.merged.push_back(std::move(source));
      return;
    }
    const auto entry = map.lines_of_keys.emplace(key.text, key.line);
    if (!entry.second) {
      key.fail(fmt::format(
          "the key {} is repeated{}", quote(key.text),
          key.line == 0 ? "" : fmt::format("; it is on line {} too", entry.first->second)));
    }
    node.key = key.text;
    node.line = key.line;
    map.node.items.push_back(std::move(node));
  }

  std::shared_ptr<const Origin> origin_;
  bool from_file_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::optional<Node> root_;
  std::size_t values_ = 0;
};

/// yaml-cpp scans a whole run of open brackets, at great cost in memory, before it reports any.
void check_brackets(const std::string& text, const TreeBuilder& builder) {
  constexpr std::size_t kFarTooDeep = 100 * kMaxYamlDepth;
  std::size_t depth = 0;
  YAML::Mark mark;
  for (const char c : text) {
    mark.line += c == '\n' ? 1 : 0;
    if ((c == ']' || c == '}') && depth > 0) --depth;
    if ((c == '[' || c == '{') && ++depth > kFarTooDeep) {
      builder.fail(mark, fmt::format("it is nested past the depth limit of {}", kMaxYamlDepth));
    }
  }
}

bool is_indented_by_tab(const std::string& text, int line) {
  std::istringstream lines(text);
  std::string content;
  for (int k = 0; k <= line; ++k) std::getline(lines, content);
  return content.find('\t') < content.find_first_not_of(" \t");
}

Node build(const std::string& text, Origin origin, bool from_file) {
  TreeBuilder builder(std::move(origin), from_file);
  check_brackets(text, builder);
  std::istringstream stream(text);
  try {
    YAML::Parser parser(stream);
    // At a stray comma the parser reports empty documents without end.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents > 10) builder.fail({}, "this is not valid YAML: look for a stray comma");
    }
  } catch (const YAML::Exception& error) {
    builder.fail(error.mark, "this is not valid YAML: " + (is_indented_by_tab(text, error.mark.line)
                                                               ? "indent with spaces, not tabs"
                                                               : error.msg));
  }
  return builder.take();
}

void emit_text(YAML::Emitter& out, const std::string& text) {
  // Text would make these plain when it reads the file again.
  for (const char* odd : {"\u00a0", "\u202f", "\u2028", "\u200b", "\ufeff"}) {
    if (text.find(odd) != std::string::npos) out << YAML::DoubleQuoted << YAML::EscapeNonAscii;
  }
  out << text;
}

void emit(YAML::Emitter& out, const Node& node, std::size_t block_depth) {
  if (node.is_scalar()) return emit_text(out, node.text);
  const bool flat = std::all_of(node.items.begin(), node.items.end(),
                                [](const Node& item) { return item.is_scalar(); });
  if (block_depth == 0 || (flat && node.is_list())) out << YAML::Flow;
  out << (node.is_list() ? YAML::BeginSeq : YAML::BeginMap);
  for (const Node& item : node.items) {
    if (!node.is_list()) emit_text(out, item.key);
    emit(out, item, block_depth == 0 ? 0 : block_depth - 1);
  }
  out << (node.is_list() ? YAML::EndSeq : YAML::EndMap);
}

void check_strings(const Node& node, const Text& text) {
  text.check_name(node.key);
  text.check_name(node.text);
  for (const Node& item : node.items) check_strings(item, text);
}

}  // namespace

Node load_yaml(const std::string& path, const std::string& encoding) {
  const Text text = Text::load(path, kMaxYamlBytes, encoding);
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  Node root = build(std::string(text.content()), {text.name(), folder}, true);
  if (root.kind == Node::Kind::null) text.fail(0, "the file is empty");
  if (text.has_bad_bytes()) check_strings(root, text);
  return root;
}

Node parse_yaml(const std::string& text, const std::string& name) {
  return build(text, {name, {}}, false);
}

std::string to_yaml(const Node& node, std::size_t block_depth) {
  YAML::Emitter out;
  emit(out, node, block_depth);
  return out.c_str();
}

}  // namespace bitclimb
