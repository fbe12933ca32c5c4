#include <algorithm>

#include "base/errors.hpp"
#include "report/drawing/looks.hpp"
#include "report/escape.hpp"
#include "report/figures.hpp"
#include "report/method.hpp"
#include "report/readable.hpp"
#include "report/render.hpp"
#include "report/report.hpp"

namespace bitclimb {
namespace {

// What keeps the page to a few megabytes, however large the experiment. The figures of 12
// algorithms on 19 problems fit.
constexpr std::size_t kMostFigureBytes = 3'000'000;
constexpr std::size_t kMostTableCells = 4000;
constexpr std::size_t kMostConfigBytes = 250'000;

std::string_view page_file(std::string_view name) {
  static const std::map<std::string_view, std::string_view> files = {
#include "page.inc"
  };
  return files.at(name);
}

/// A figure keeps its own colours when it is saved or printed.
std::string dark_figure_style() {
  std::string css = "@media screen and (prefers-color-scheme: dark) {\n";
  for (const auto& [light, dark] : drawing::dark_colours()) {
    for (const char* property : {"fill", "stroke"}) {
      css += fmt::format("[{0}=\"#{1:06x}\"] {{ {0}: #{2:06x} }}\n", property, light, dark);
    }
  }
  return css + "}\n";
}

class Page {
 public:
  void add_section(const std::string& title, const std::string& content) {
    const std::string id = file_name_for(title);
    links_ += fmt::format("<a href=\"#{}\">{}</a> ", id, title);
    body_ += fmt::format("<h2 id=\"{}\">{}</h2>\n{}", id, title, content);
  }

  /// As many as the page still has room for.
  std::string row_of(const Figures& figures) {
    std::string row;
    for (const Figure& figure : figures) {
      const std::string svg = to_svg(figure.drawing);
      is_full_ |= (figure_bytes_ += svg.size()) > kMostFigureBytes;
      if (is_full_) break;
      row += fmt::format("<figure data-file=\"{}.svg\">{}</figure>\n", figure.name, svg);
    }
    return fmt::format("<div class=row>{}</div>\n", row);
  }
  bool is_full() const { return is_full_; }

  std::string finish(const std::string& title, const std::string& lead) const {
    return fmt::format(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n"
        "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
        "<title>{0}</title>\n<style>\n{1}{2}</style>\n<h1>{0}</h1>\n<p>{3}</p>\n<nav>{4}</nav>\n{5}"
        "<script>\n{6}</script>\n</html>\n",
        escape_xml(title), page_file("style.css"), dark_figure_style(), escape_xml(lead), links_,
        body_, page_file("script.js"));
  }

 private:
  std::string links_;
  std::string body_;
  std::size_t figure_bytes_ = 0;
  bool is_full_ = false;
};

std::string table_section(Table table) {
  const std::size_t problems = table.rows.size() - 1 - table.footers;
  const std::size_t shown = std::max<std::size_t>(1, kMostTableCells / table.rows.front().size());
  if (shown < problems) {
    const auto first = table.rows.begin() + 1;
    table.rows.erase(first + static_cast<std::ptrdiff_t>(shown),
                     first + static_cast<std::ptrdiff_t>(problems));
    table.note +=
        fmt::format(" These are {} of {} problems; summary.csv has all.", shown, problems);
  }
  return to_html(table);
}

std::string overview_section(Page& page, const Study& study) {
  const Figures figures = figures_of_all(study, Measures::fair);
  if (figures.empty()) return "";
  const std::string friedman = describe_friedman(study.summary);
  return (friedman.empty() ? "" : "<p>" + escape_xml(friedman) + "</p>\n") + page.row_of(figures);
}

std::string problems_section(Page& page, const Study& study) {
  std::string html =
      "<p>A curve of values is the median of the runs, without their poor start; with up to six "
      "algorithms, a band reaches the quartiles. A bar around a mean is its 95% interval. Click an "
      "algorithm to pick it out in every figure. <code>bitclimb report --format pdf</code> writes "
      "every figure with its data, by evaluations and by time.</p>\n";
  const std::vector<Manifest::Instance>& problems = study.manifest().problems;
  for (std::size_t p = 0; p < problems.size(); ++p) {
    const Figures figures = figures_of(study, p, Measures::fair);
    const std::string row = page.row_of(figures);
    if (page.is_full()) {
      return html + fmt::format("<p>To keep this page small, {} not drawn.</p>\n",
                                counted_are(problems.size() - p, "problem"));
    }
    html +=
        fmt::format("<h3>{} <small>{}, {}imise</small></h3>\n{}", escape_xml(problems[p].name),
                    readable::grouped(counted(problems[p].size, "bit")), name_of(problems[p].sense),
                    figures.empty() ? "<p>There is no feasible run to draw.</p>\n" : row);
  }
  return html;
}

std::string method_section(const Summary& summary) {
  std::string html =
      fmt::format("<p id=method>{}</p>\n<ul>\n", escape_xml(describe_method(summary)));
  for (const Provenance& one : summary.manifest.provenance) {
    if (one.date.empty()) continue;
    html += "<li>" +
            escape_xml(fmt::format("{}: bitclimb {} on {}, {}", one.date, one.version, one.host,
                                   one.system)) +
            '\n';
  }
  return html + "</ul>\n";
}

std::string algorithms_section(const Manifest& manifest) {
  std::string html = "<dl>\n";
  for (const Manifest::Entry& algorithm : manifest.algorithms) {
    if (html.size() > kMostConfigBytes) return html + "</dl><p>config.yaml has the rest.</p>\n";
    html += fmt::format("<dt>{}<dd>{}\n", escape_xml(algorithm.name), escape_xml(algorithm.config));
  }
  return html + "</dl>\n";
}

std::string lead_of(const Results& results) {
  const Manifest& manifest = results.manifest();
  const std::size_t planned = manifest.problems.size() * manifest.algorithms.size() * manifest.runs;
  std::string lead = fmt::format(
      "{}{} of {} on {}", results.size() < planned ? fmt::format("{} of ", results.size()) : "",
      counted(planned, "run"), counted(manifest.algorithms.size(), "algorithm"),
      counted(manifest.problems.size(), "problem"));
  const std::string cut = readable::limits(manifest.cut);
  return lead + (cut.empty() ? "." : ", each cut at " + cut + ".");
}

}  // namespace

std::string html_report(const Results& results, const Summary& summary, const std::string& title) {
  const Study study{results, summary};
  const std::vector<Table> tables = all_tables(summary);
  Page page;
  page.add_section(tables.front().title, table_section(tables.front()));
  if (const std::string overview = overview_section(page, study); !overview.empty()) {
    page.add_section("Over all problems", overview);
  }
  page.add_section("Each problem", problems_section(page, study));
  for (const Table& table : std::span(tables).subspan(1)) {
    page.add_section(table.title, table_section(table));
  }
  page.add_section("Method", method_section(summary));
  page.add_section("Algorithms", algorithms_section(summary.manifest));
  return page.finish(title, lead_of(results));
}

}  // namespace bitclimb
