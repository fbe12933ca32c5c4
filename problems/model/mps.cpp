#include <algorithm>
#include <bitclimb/labels.hpp>
#include <set>

#include "mps_lines.hpp"
#include "printed_doubles.hpp"

namespace bitclimb::model {
namespace {

constexpr auto kRefusedSections = std::to_array<std::string_view>(
    {"sos", "sets", "qcmatrix", "qsection", "csection", "indicators", "gencons", "pwlobj", "pwlnam",
     "pwlcon", "scenarios"});

bool is_one_of(std::string_view word, std::span<const std::string_view> names) {
  return std::ranges::any_of(names, [&](auto name) { return equals_in_any_case(word, name); });
}
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> names) {
  return is_one_of(word, std::span(names));
}

class MpsReader {
 public:
  MpsReader(const Text& text, MpsLines::Layout layout)
      : text_(text), layout_(layout), lines_(text, layout), numbers_(text) {
    // PuLP says so in no other way.
    if (text.content().starts_with("*SENSE:Maximize")) statement_.sense = Sense::max;
  }

  Statement read() {
    while (lines_.next()) {
      if (!is_header()) {
        (this->*read_data_)();
      } else if (equals_in_any_case(lines_[0], "endata")) {
        if (lines_.next()) lines_.fail("there is more after ENDATA");
        return finish();
      } else {
        read_header();
      }
    }
    lines_.fail("the file is cut short: expected ENDATA");
  }

 private:
  /// A row as ROWS, RHS and RANGES give it.
  struct MpsRow {
    char type;
    Number side = kNone;
    Number range = kNone;
  };

  /// In the free layout, data need not be indented.
  bool is_header() const {
    return !lines_.is_indented() &&
           (lines_.size() == 1 ? !is_one_of(lines_[0], {"max", "min"})
                               : is_one_of(lines_[0], kRefusedSections) ||
                                     (!columns_ && read_data_ != &MpsReader::read_column &&
                                      is_one_of(lines_[0], {"name", "objsense", "objname"})));
  }

  void read_header() {
    static constexpr auto kSections =
        std::to_array<std::pair<std::string_view, void (MpsReader::*)()>>(
            {{"name", &MpsReader::read_nothing},
             {"objsense", &MpsReader::read_sense},
             {"objname", &MpsReader::read_objective_name},
             {"rows", &MpsReader::read_row},
             {"lazycons", &MpsReader::read_row},
             {"usercuts", &MpsReader::read_row},
             {"columns", &MpsReader::read_column},
             {"rhs", &MpsReader::read_sides},
             {"ranges", &MpsReader::read_ranges},
             {"bounds", &MpsReader::read_bound},
             {"quadobj", &MpsReader::read_triangle},
             {"qmatrix", &MpsReader::read_matrix}});
    const auto* const section = std::ranges::find_if(
        kSections, [&](const auto& known) { return equals_in_any_case(lines_[0], known.first); });
    if (section == kSections.end()) {
      lines_.fail(fmt::format("the section {} {}", quote(lines_[0]),
                              is_one_of(lines_[0], kRefusedSections)
                                  ? "changes the model in a way that bitclimb cannot honour"
                                  : "is unknown"));
    }
    if (read_data_ == &MpsReader::read_column) end_columns();
    read_data_ = section->second;
    const bool is_early =
        read_data_ == &MpsReader::read_row || read_data_ == &MpsReader::read_column;
    if (is_early ? columns_.has_value() : !columns_ && section > &kSections[2]) {
      lines_.fail("the sections must come in the order ROWS, COLUMNS, and then the rest");
    }
    if (lines_.size() > 1 && read_data_ != &MpsReader::read_nothing) (this->*read_data_)();
  }

  Decimal number_at(std::size_t field) { return numbers_.read(lines_[field], lines_.line()); }

  void read_nothing() { lines_.fail_expecting("a section, such as ROWS"); }

  void read_sense() {
    const std::string_view word = lines_[lines_.size() - 1];
    const bool is_max = is_one_of(word, {"max", "maximize", "maximise"});
    if (!is_max && !is_one_of(word, {"min", "minimize", "minimise"}))
      lines_.fail_expecting("MAX or MIN");
    statement_.sense = is_max ? Sense::max : Sense::min;
  }

  void read_objective_name() {
    if (!rows_.empty()) lines_.fail("OBJNAME must come before ROWS");
    objective_name_ = lines_[lines_.size() - 1];
  }

  void read_row() {
    if (lines_.size() != 2 || !is_one_of(lines_[0], {"n", "l", "g", "e"})) {
      lines_.fail_expecting("N, L, G or E, and a row's name");
    }
    const auto type = static_cast<char>(std::toupper(static_cast<unsigned char>(lines_[0][0])));
    if (type == 'N' && !objective_ && (objective_name_.empty() || lines_[1] == objective_name_)) {
      objective_ = rows_.size();
    }
    rows_.push_back({type});
    row_labels_.mention(lines_[1]);
  }

  void read_column() {
    if (lines_.size() == 3 && lines_[1] == "'MARKER'") {
      if (lines_[2] != "'INTORG'" && lines_[2] != "'INTEND'") {
        lines_.fail(fmt::format("the marker {} is not one that bitclimb can honour", lines_[2]));
      }
      is_marked_ = lines_[2] == "'INTORG'";
      column_ = {};
      return;
    }
    if (lines_.size() != 3 && lines_.size() != 5) {
      lines_.fail_expecting("a column, and one or two rows with a number each");
    }
    if (lines_[0] != column_) {
      column_labels_.mention(column_ = lines_[0]);
      statement_.variables.push_back({.is_integer = is_marked_});
    }
    for (std::size_t k = 1; k < lines_.size(); k += 2) {
      row_labels_.mention(lines_[k]);
      statement_.add_term(0, static_cast<Index>(statement_.variables.size() - 1), number_at(k + 1));
    }
  }

  /// For a fault that shows only once the names have been looked up.
  [[noreturn]] void fail_at(std::string_view column, std::string_view row,
                            const std::string& cause) const {
    MpsLines lines(text_, layout_);
    std::size_t last = 0;
    while (lines.next() && lines.line() < lines_.line()) {
      const bool has_row =
          (lines.size() > 1 && lines[1] == row) || (lines.size() == 5 && lines[3] == row);
      if (lines[0] == column && (row.empty() || has_row)) last = lines.line();
    }
    text_.fail(last, cause);
  }

  void end_columns() {
    Labels::Numbered rows = std::move(row_labels_).take();
    Labels::Numbered columns = std::move(column_labels_).take();
    for (Index k = 0; k < rows_.size(); ++k) {
      if (rows.mentions[k] == k) continue;
      text_.fail(0, fmt::format("ROWS lists {} twice", quote(rows.names[rows.mentions[k]])));
    }
    for (Index k = 0; k < columns.mentions.size(); ++k) {
      if (columns.mentions[k] == k) continue;
      const std::string& name = columns.names[columns.mentions[k]];
      fail_at(name, {}, fmt::format("the lines of the column {} are not together", quote(name)));
    }
    if (!objective_name_.empty() && !objective_) {
      text_.fail(0, fmt::format("the objective {} is no N row", quote(objective_name_)));
    }
    std::vector<Index> latest(rows_.size(), ~Index{0});
    for (std::size_t k = 0; k < statement_.terms.size(); ++k) {
      Term& term = statement_.terms[k];
      const Index row = rows.mentions[rows_.size() + k];
      if (row >= rows_.size() || std::exchange(latest[row], term.of) == term.of) {
        fail_at(columns.names[term.of], rows.names[row],
                fmt::format(fmt::runtime(row >= rows_.size() ? "the row {} is not in ROWS"
                                                             : "this column has the row {} twice"),
                            quote(rows.names[row])));
      }
      term.row = place_of(row);
    }
    row_names_ = std::move(rows.names);
    column_names_ = std::move(columns.names);
    row_finder_.emplace(row_names_);
    columns_.emplace(column_names_);
    has_bound_ = has_lower_ = Bits(column_names_.size());
  }

  /// In the statement, where the objective comes first.
  Index place_of(Index row) const {
    if (row == objective_) return kObjective;
    return objective_ && row > *objective_ ? row : row + 1;
  }

  Index find(std::optional<NameFinder>& names, std::size_t field, std::string_view section) {
    const std::optional<Index> found = names ? names->find(lines_[field]) : std::nullopt;
    if (!found) lines_.fail(fmt::format("{} is not in {}", quote(lines_[field]), section));
    return *found;
  }

  /// Whether the line belongs to its section's first set, which is the only one that counts.
  bool is_in_first(std::optional<std::string_view>& first, bool has_set, std::size_t field) {
    if (!has_set) return true;
    if (!first) first = lines_[field];
    if (first == lines_[field]) return true;
    if (unused_sets_.insert(lines_[field]).second) {
      warn(fmt::format("{}, line {}: the set {} is not used, as only the first, {}, counts",
                       text_.name(), lines_.line(), quote(lines_[field]), quote(*first)));
    }
    return false;
  }

  void read_by_row(std::optional<std::string_view>& set, Number MpsRow::* number) {
    if (lines_.size() < 2 || lines_.size() > 5) {
      lines_.fail_expecting("a set, and one or two rows with a number each");
    }
    if (!is_in_first(set, lines_.size() % 2 == 1, 0)) return;
    for (std::size_t k = lines_.size() % 2; k < lines_.size(); k += 2) {
      Number& own = rows_[find(row_finder_, k, "ROWS")].*number;
      if (own != kNone) lines_.fail(fmt::format("the row {} is given twice", quote(lines_[k])));
      own = statement_.keep(number_at(k + 1));
    }
  }
  void read_sides() { read_by_row(side_set_, &MpsRow::side); }
  void read_ranges() { read_by_row(range_set_, &MpsRow::range); }

  Number bound_in(std::size_t field, bool is_lower) {
    std::string_view word = lines_[field];
    const bool is_negative = word.starts_with('-');
    if (is_negative || word.starts_with('+')) word.remove_prefix(1);
    if (is_negative == is_lower && is_one_of(word, {"inf", "infinity"})) return kNone;
    const Decimal bound = number_at(field);
    return is_negative == is_lower && is_infinite(bound) ? kNone : statement_.keep(bound);
  }

  void read_bound() {
    const std::string_view type = lines_[0];
    const bool has_number = is_one_of(type, {"up", "lo", "fx", "li", "ui"});
    if (is_one_of(type, {"sc", "si"})) {
      lines_.fail(fmt::format(
          "an {} bound makes a variable semi-continuous, which bitclimb cannot honour", type));
    }
    if ((!has_number && !is_one_of(type, {"bv", "mi", "pl", "fr"})) ||
        lines_.size() < (has_number ? 3U : 2U) || lines_.size() > 4) {
      lines_.fail_expecting("UP, LO, FX, LI, UI, BV, MI, PL or FR, a set, a column and a number");
    }
    const bool has_set =
        lines_.size() == 4 || (lines_.size() == 3 && !has_number && columns_ &&
                               (columns_->find(lines_[2]) || !columns_->find(lines_[1])));
    if (!is_in_first(bound_set_, has_set, 1)) return;
    const std::size_t field = has_set ? 2 : 1;
    set_bound(type, find(columns_, field, "COLUMNS"), field + 1);
  }

  void set_bound(std::string_view type, Index column, std::size_t field) {
    Variable& variable = statement_.variables[column];
    has_bound_.set(column, true);
    variable.is_integer |= is_one_of(type, {"li", "ui"});
    if (equals_in_any_case(type, "bv")) variable = Variable::binary();
    if (is_one_of(type, {"mi", "fr"})) variable.lower = kNone;
    if (is_one_of(type, {"pl", "fr"})) variable.upper = kNone;
    if (is_one_of(type, {"lo", "li", "fx"})) variable.lower = bound_in(field, true);
    if (is_one_of(type, {"up", "ui", "fx"})) variable.upper = bound_in(field, false);
    if (!is_one_of(type, {"up", "ui", "pl"})) has_lower_.set(column, true);
  }

  void read_quadratic(bool lists_both) {
    if (lines_.size() != 3) lines_.fail_expecting("two columns and a number");
    for (const std::size_t field : {0, 1})
      statement_.factors.add(find(columns_, field, "COLUMNS"), 1);
    const bool is_halved = lists_both || lines_[0] == lines_[1];
    statement_.add_product(kObjective, number_at(2) * (is_halved ? Decimal(5, -1) : 1));
  }
  void read_triangle() { read_quadratic(false); }
  void read_matrix() { read_quadratic(true); }

  Row limits_of(const MpsRow& row) {
    const Number side = row.side == kNone ? kZero : row.side;
    Row made{row.type == 'G' || row.type == 'E' ? side : kNone,
             row.type == 'L' || row.type == 'E' ? side : kNone};
    if (row.range == kNone || row.type == 'N') return made;
    const Decimal range = statement_.numbers[row.range];
    const bool goes_up = row.type == 'G' || (row.type == 'E' && range > 0);
    (goes_up ? made.upper : made.lower) =
        statement_.keep(statement_.numbers[side] + (goes_up == (range > 0) ? range : -range));
    return made;
  }

  Statement finish() {
    if (!columns_) end_columns();
    for (Index k = 0; k < rows_.size(); ++k) {
      if (k != objective_) statement_.add_row(limits_of(rows_[k]));
    }
    if (objective_) {
      statement_.constant = -statement_.limit(rows_[*objective_].side).value_or(0);
      row_names_.erase(row_names_.begin() + *objective_);
    }
    for (Index k = 0; k < statement_.variables.size(); ++k) {
      Variable& variable = statement_.variables[k];
      if (variable.is_integer && !has_bound_[k]) variable.upper = kOne;
      if (!has_lower_[k] && variable.upper != kNone && statement_.numbers[variable.upper] < 0) {
        variable.lower = kNone;
        warn(
            fmt::format("{}: {} has a negative upper bound and no lower one, which is taken to be "
                        "minus infinity",
                        text_.name(), quote(column_names_[k])));
      }
    }
    statement_.row_names = Names("row ", std::move(row_names_));
    statement_.variable_names = Names("x", std::move(column_names_));
    return std::move(statement_);
  }

  const Text& text_;
  MpsLines::Layout layout_;
  MpsLines lines_;
  PrintedDoubles numbers_;
  void (MpsReader::*read_data_)() = &MpsReader::read_nothing;
  Statement statement_;

  std::vector<MpsRow> rows_;
  std::optional<Index> objective_;
  std::string_view objective_name_;

  // During COLUMNS. The rows are mentioned in ROWS, and then once for each term.
  Labels row_labels_;
  Labels column_labels_;
  std::string_view column_;
  bool is_marked_ = false;

  // After it.
  std::vector<std::string> row_names_;
  std::vector<std::string> column_names_;
  std::optional<NameFinder> row_finder_;
  std::optional<NameFinder> columns_;
  Bits has_bound_;
  Bits has_lower_;
  std::optional<std::string_view> side_set_;
  std::optional<std::string_view> range_set_;
  std::optional<std::string_view> bound_set_;
  std::set<std::string_view> unused_sets_;
};

Statement read_in_either_layout(const Text& text) {
  try {
    return MpsReader(text, MpsLines::Layout::free).read();
  } catch (const InputError&) {
    if (!MpsLines::needs_fixed_layout(text)) throw;
    return MpsReader(text, MpsLines::Layout::fixed).read();
  }
}

class Mps final : public Format {
 public:
  std::string_view problem() const override { return "model"; }

  Match recognise(const Text& text) const override {
    // NAME, and OBJSENSE and OBJNAME with a line each.
    constexpr int kMostLinesBeforeRows = 5;
    if (text.extension() == ".mps") return Match::sure;
    MpsLines lines(text, MpsLines::Layout::free);
    for (int k = 0; k <= kMostLinesBeforeRows && lines.next(); ++k) {
      if (k == 0 && !is_one_of(lines[0], {"name", "rows", "objsense", "objname"})) break;
      if (lines.size() == 1 && equals_in_any_case(lines[0], "rows")) return Match::sure;
    }
    return Match::no;
  }

  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const override {
    return make_model(read_in_either_layout(text), options);
  }
};

}  // namespace

void declare_mps(Registry& registry) {
  registry.add<Mps>("mps", "MPS, fixed or free, with RANGES and a quadratic objective.");
}

}  // namespace bitclimb::model
