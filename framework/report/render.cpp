#include "report/render.hpp"

#include <algorithm>

#include "base/errors.hpp"
#include "report/escape.hpp"
#include "report/table_layout.hpp"

namespace bitclimb {
namespace {

/// Pads the verdicts of each column to one length, so that the numbers before them line up.
Table with_aligned_verdicts(Table table) {
  for (std::size_t c = 1; c < table.rows.front().size(); ++c) {
    std::size_t longest = 0;
    for (const Table::Row& row : table.rows) longest = std::max(longest, row[c].verdict.size());
    for (std::size_t r = 1; r + table.footers < table.rows.size(); ++r) {
      table.rows[r][c].verdict.resize(longest, ' ');
    }
  }
  return table;
}

std::string markdown_of(const Table::Cell& cell) {
  std::string text = escape_markdown(cell.text);
  if (cell.bold) text = "**" + text + "**";
  text += escape_markdown(one_line(cell).substr(cell.text.size()));
  return cell.verdict.empty() ? text : text + " " + cell.verdict;
}

std::string escape_with_breaks(std::string_view text) {
  std::string html;
  for (const char c : escape_xml(text))
    html += c == '/' || c == '_' || c == '=' ? c + std::string("<wbr>") : std::string(1, c);
  return html;
}

std::string html_of(const Table::Cell& cell) {
  std::string html = escape_xml(cell.text);
  if (cell.bold) html = "<b>" + html + "</b>";
  for (const std::string& detail : cell.details)
    html += " <small>" + escape_xml(detail) + "</small>";
  return cell.verdict.empty() ? html : html + fmt::format(" <i class={0}>{0}</i>", cell.verdict);
}

}  // namespace

std::string to_text(std::string_view paragraph, std::size_t width) {
  return join(wrapped(printable(paragraph), static_cast<double>(width)), "\n") + '\n';
}

std::string to_text(const Table& table, std::size_t width) {
  constexpr double kGap = 2;
  // No number fits in less.
  constexpr std::size_t kNarrowest = 20;
  const auto room = static_cast<double>(width = std::max(width, kNarrowest));
  const TableLayout layout(
      with_aligned_verdicts(table),
      {terminal_columns, room, kGap, std::floor(0.4 * room), std::floor(room / 4)});
  const auto padding = [&](std::size_t c, const std::string& line) {
    return std::string(static_cast<std::size_t>(layout.widths[c] - width_of(line)), ' ');
  };
  std::string text;
  for (const auto& [first, end] : layout.parts) {
    for (std::size_t r = 0; r < table.rows.size(); ++r) {
      const std::size_t height = layout.height_of(r, first, end);
      for (std::size_t k = 0; k < height; ++k) {
        const auto line_of = [&](std::size_t c) {
          const TableLayout::Lines& lines = layout.cells[r][c];
          // Headers stand on the rule, and rows hang from it.
          const std::size_t own = r == 0 ? k + lines.size() - height : k;
          return own < lines.size() ? lines[own] : "";
        };
        std::string line = line_of(0) + padding(0, line_of(0));
        for (std::size_t c = first; c < end; ++c)
          line += "  " + padding(c, line_of(c)) + line_of(c);
        if (k == 0 && (r == 1 || table.starts_footers(r)))
          text += std::string(static_cast<std::size_t>(width_of(line)), '-') + '\n';
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
      }
    }
    text += '\n';
  }
  return text + to_text(table.note, width);
}

std::string to_markdown(const Table& table) {
  std::string text = fmt::format("## {}\n\n", table.title);
  for (const Table::Row& row : table.rows) {
    for (const Table::Cell& cell : row) text += fmt::format("| {} ", markdown_of(cell));
    text += "|\n";
    if (&row != &table.rows.front()) continue;
    text += fmt::format("|---|{}|\n", join(std::vector<std::string>(row.size() - 1, "--:"), "|"));
  }
  return fmt::format("{}\n{}\n", text, escape_markdown(table.note + table.meaning_of_bold));
}

std::string to_html(const Table& table) {
  // Many columns fit on a page only if each detail goes below its figure.
  const bool is_crowded = table.rows.front().size() > 6;
  std::string text = fmt::format("<p>{}</p>\n<div class=wide tabindex=0><table{}>\n",
                                 escape_xml(table.note + table.meaning_of_bold),
                                 is_crowded ? " class=crowded" : "");
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    text += r == 0 ? "<thead>" : r == 1 ? "<tbody>" : table.starts_footers(r) ? "<tfoot>" : "";
    text += "<tr>";
    for (const Table::Cell& cell : table.rows[r]) {
      const bool is_name = r == 0 || &cell == &table.rows[r].front();
      text += is_name ? "<th>" + escape_with_breaks(cell.text) : "<td>" + html_of(cell);
    }
    text += "</tr>\n";
  }
  return text + "</table></div>\n";
}

}  // namespace bitclimb
