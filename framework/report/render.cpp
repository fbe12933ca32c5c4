#include "report/render.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "report/escape.hpp"

namespace bitclimb {
namespace {

/// How one language writes the parts of a cell. The patterns take the text.
struct Style {
  std::string (*escape)(std::string_view);
  std::string_view bold;
  std::string_view spread;
  /// For '+', '~' and '-'.
  std::array<std::string_view, 3> marks;
};

std::string render(const Table::Cell& cell, const Style& style) {
  std::string text = style.escape(cell.text);
  if (cell.bold) text = fmt::format(fmt::runtime(style.bold), text);
  if (!cell.spread.empty()) text += fmt::format(fmt::runtime(style.spread), cell.spread);
  if (cell.mark != 0) text += style.marks.at(std::string_view("+~-").find(cell.mark));
  return text;
}

std::vector<std::string> render(const Table::Row& row, const Style& style) {
  std::vector<std::string> cells;
  for (const Table::Cell& cell : row) cells.push_back(render(cell, style));
  return cells;
}

std::string escape_with_breaks(std::string_view text) {
  std::string html;
  for (const char c : escape_xml(text))
    html += c == '/' || c == '_' ? c + std::string("<wbr>") : std::string(1, c);
  return html;
}

bool starts_footers(const Table& table, std::size_t row) {
  return row + table.footers == table.rows.size();
}

}  // namespace

std::string to_text(const Table& table) {
  constexpr std::size_t kLineWidth = 120;
  const Style style{printable, "{}", " ± {}", {" +", " ~", " -"}};
  std::vector<std::vector<std::string>> rows;
  std::vector<std::size_t> widths(table.rows.front().size());
  for (const Table::Row& row : table.rows) {
    rows.push_back(render(row, style));
    for (std::size_t c = 0; c < widths.size(); ++c) {
      if (c > 0 && row[c].mark == 0) rows.back()[c] += "  ";
      widths[c] = std::max(widths[c], width_of(rows.back()[c]));
    }
  }
  std::string text;
  for (std::size_t first = 1, end = 1; first < widths.size(); first = end) {
    std::size_t used = widths[0] + 2 + widths[end++];
    while (end < widths.size() && used + 2 + widths[end] <= kLineWidth) used += 2 + widths[end++];
    for (std::size_t r = 0; r < rows.size(); ++r) {
      if (r == 1 || starts_footers(table, r)) text += std::string(used, '-') + '\n';
      std::string line = rows[r][0] + std::string(widths[0] - width_of(rows[r][0]), ' ');
      for (std::size_t c = first; c < end; ++c) {
        line += std::string(2 + widths[c] - width_of(rows[r][c]), ' ') + rows[r][c];
      }
      text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    text += '\n';
  }
  return text + printable(table.note) + '\n';
}

std::string to_markdown(const Table& table) {
  const Style style{escape_markdown, "**{}**", " ± {}", {" +", " \\~", " -"}};
  std::string text = fmt::format("## {}\n\n", table.title);
  for (const Table::Row& row : table.rows) {
    text += fmt::format("| {} |\n", join(render(row, style), " | "));
    if (&row != &table.rows.front()) continue;
    text += fmt::format("|---|{}|\n", join(std::vector<std::string>(row.size() - 1, "--:"), "|"));
  }
  return fmt::format("{}\n{}\n", text, escape_markdown(table.note));
}

std::string to_latex(const Table& table) {
  const Style style{escape_latex, "\\textbf{{{}}}", " $\\pm$ {}", {" $+$", " $\\sim$", " $-$"}};
  std::string text = fmt::format(
      "\\begin{{table}}\n\\centering\n\\caption{{{}. {}}}\n\\begin{{tabular}}{{l{}}}\n",
      table.title, escape_latex(table.note), std::string(table.rows.front().size() - 1, 'r'));
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    if (r <= 1 || starts_footers(table, r)) text += "\\hline\n";
    text += join(render(table.rows[r], style), " & ") + " \\\\\n";
  }
  return text + "\\hline\n\\end{tabular}\n\\end{table}\n";
}

std::string to_html(const Table& table) {
  const Style style{escape_xml,
                    "<b>{}</b>",
                    "<small> ± {}</small>",
                    {" <i class=plus>+</i>", " <i>~</i>", " <i class=minus>−</i>"}};
  // Many columns fit on a page only if each deviation goes below its mean, and names may wrap.
  const bool crowded = table.rows.front().size() > 7;
  Style header = style;
  header.escape = escape_with_breaks;
  std::string text = fmt::format("<p>{}</p>\n<div class=wide><table{}>\n", escape_xml(table.note),
                                 crowded ? " class=crowded" : "");
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    text += r == 0 ? "<thead>" : r == 1 ? "<tbody>" : starts_footers(table, r) ? "<tfoot>" : "";
    text += fmt::format("<tr><th>{}</tr>\n", join(render(table.rows[r], r == 0 ? header : style),
                                                  r == 0 ? "<th>" : "<td>"));
  }
  return text + "</table></div>\n";
}

}  // namespace bitclimb
