#include <fmt/format.h>

#include "report/escape.hpp"
#include "report/figures.hpp"
#include "report/render.hpp"
#include "report/report.hpp"

namespace bitclimb {
namespace {

// What keeps the page to a few megabytes, however large the experiment.
constexpr std::size_t kMostFigureBytes = 2'500'000;
constexpr std::size_t kMostTableCells = 4000;

constexpr std::string_view kStyle = R"css(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 1320px; margin: 0 auto; padding: 8px 24px 48px }
h2 { margin-top: 1.6em; border-bottom: 1px solid #ddd } h3 { margin: 1.2em 0 .3em; overflow-wrap: anywhere }
p { color: #555; max-width: 62em } nav a { margin-right: 1.2em; color: #0072b2 }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 8px; text-align: right; white-space: nowrap }
thead th { white-space: normal; vertical-align: bottom; border-bottom: 1.5px solid #444 }
tr > :first-child { text-align: left; position: sticky; left: 0; background: inherit }
tr { background: #fff } tbody tr:nth-child(even) { background: #f4f5f7 }
tbody th { font-weight: normal } tfoot { border-top: 1.5px solid #444 }
small { color: #666 } i { font-style: normal; display: inline-block; width: 1.1em; text-align: center; border-radius: 3px }
.crowded td { position: relative; padding-right: 22px; line-height: 1.2; white-space: normal }
.crowded small { display: block } .crowded i { position: absolute; right: 3px; top: 4px }
.crowded thead th { padding-right: 22px }
.plus { background: #fbdcc4 } .minus { background: #c6e2f5 }
.row { display: flex; flex-wrap: wrap; gap: 8px 16px; align-items: flex-start }
figure { margin: 0; position: relative; max-width: 100% } figure > svg { max-width: 100%; height: auto }
button { position: absolute; top: 2px; right: 4px; font-size: 11px; padding: 1px 6px; color: #555; background: #fff; border: 1px solid #ccc; border-radius: 3px; cursor: pointer }
[data-series] { cursor: pointer } dd { font: 12px monospace; overflow-wrap: anywhere; margin-bottom: 6px }
@media print { button, nav { display: none } .row { break-inside: avoid } }
)css";

constexpr std::string_view kScript = R"js(
const highlight = document.head.appendChild(document.createElement('style'));
let chosen;
document.addEventListener('click', event => {
  const figure = event.target.closest('figure');
  if (!figure) return;
  if (event.target.matches('button')) {
    const text = new XMLSerializer().serializeToString(figure.querySelector('svg'));
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([text], {type: 'image/svg+xml'}));
    link.download = figure.dataset.file;
    link.click();
    return;
  }
  const series = event.target.closest('[data-series]')?.dataset.series;
  chosen = series === chosen ? undefined : series;
  highlight.textContent = chosen ? `[data-series]:not([data-series="${chosen}"]) {opacity: .15}` : '';
});
for (const figure of document.querySelectorAll('figure')) {
  figure.appendChild(document.createElement('button')).textContent = 'Save SVG';
}
)js";

class Page {
 public:
  void add_section(const std::string& title, const std::string& content) {
    const std::string id = file_name_for(title);
    links_ += fmt::format("<a href=\"#{}\">{}</a> ", id, title);
    body_ += fmt::format("<h2 id=\"{}\">{}</h2>\n{}", id, title, content);
  }

  std::string finish(const std::string& title, const std::string& lead) const {
    return fmt::format(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n"
        "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
        "<title>{0}</title>\n<style>{1}</style>\n<h1>{0}</h1>\n<p>{2}</p>\n<nav>{3}</nav>\n{4}"
        "<script>{5}</script>\n</html>\n",
        escape_xml(title), kStyle, escape_xml(lead), links_, body_, kScript);
  }

 private:
  std::string links_;
  std::string body_;
};

std::string framed(const NamedFigure& figure) {
  return fmt::format("<figure data-file=\"{}\">{}</figure>\n", figure.file_name, figure.svg);
}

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

std::string problems_section(const Results& results, const Summary& summary) {
  std::string html =
      "<p>A line is the median of the runs, and its band reaches the quartiles. The poor values "
      "at the start are cut off. Click an algorithm to pick it out in every figure.</p>\n";
  for (std::size_t p = 0; p < summary.cells.size(); ++p) {
    const Manifest::Instance& problem = summary.manifest.problems[p];
    std::string row;
    for (const NamedFigure& figure : figures_of(results, summary, p)) row += framed(figure);
    if (html.size() + row.size() > kMostFigureBytes) {
      return html + fmt::format(
                        "<p>To keep this page small, {} problems are not drawn. "
                        "<code>bitclimb report --format svg</code> draws all.</p>\n",
                        summary.cells.size() - p);
    }
    html += fmt::format("<h3>{} <small>{} bits, {}imise</small></h3>\n<div class=row>{}</div>\n",
                        escape_xml(problem.name), problem.size, name_of(problem.sense),
                        row.empty() ? "<p>There is no feasible run to draw.</p>" : row);
  }
  return html;
}

std::string algorithms_section(const Manifest& manifest) {
  std::string html = "<dl>\n";
  for (const Manifest::Entry& algorithm : manifest.algorithms) {
    if (html.size() > kMostFigureBytes / 10)
      return html + "</dl><p>config.yaml has the rest.</p>\n";
    html += fmt::format("<dt>{}<dd>{}\n", escape_xml(algorithm.name), escape_xml(algorithm.config));
  }
  return html + "</dl>\n";
}

}  // namespace

std::string html_report(const Results& results, const Summary& summary, const std::string& title) {
  const Manifest& manifest = summary.manifest;
  const std::vector<Table> tables = all_tables(summary);
  Page page;
  page.add_section(tables.front().title, table_section(tables.front()));
  if (const std::string ranks = rank_figure(summary); !ranks.empty()) {
    page.add_section("Ranks",
                     fmt::format("<p>{}</p>\n<div class=row>{}</div>\n", describe_friedman(summary),
                                 framed({"ranks.svg", ranks})));
  }
  page.add_section("Convergence and spread", problems_section(results, summary));
  for (const Table& table : std::span(tables).subspan(1)) {
    page.add_section(table.title, table_section(table));
  }
  page.add_section("Algorithms", algorithms_section(manifest));

  std::string lead = fmt::format(
      "{} of {} runs, by bitclimb {}", results.size(),
      manifest.problems.size() * manifest.algorithms.size() * manifest.runs, manifest.version);
  for (const auto& setting : manifest.settings.definition) {
    lead +=
        fmt::format(" · {} {}", setting.first.substr(setting.first.find('.') + 1), setting.second);
  }
  return page.finish(title, lead);
}

}  // namespace bitclimb
