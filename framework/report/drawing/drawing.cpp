#include "report/drawing/drawing.hpp"

#include <array>

#include "io/unicode.hpp"
#include "report/drawing/haru.hpp"
#include "report/escape.hpp"
#include "report/wrapping.hpp"

namespace bitclimb::drawing {
namespace {

double helvetica_width(char32_t character) {
  static const auto latin = [] {
    const HaruDocument document = new_haru_document();
    HPDF_Font font = HPDF_GetFont(document.get(), "Helvetica", "WinAnsiEncoding");
    std::array<double, 256> widths{};
    for (std::size_t code = 0; code < widths.size(); ++code) {
      widths[code] = kFontUnit * HPDF_Font_GetUnicodeWidth(font, static_cast<HPDF_UNICODE>(code));
    }
    return widths;
  }();
  // About that of a Greek or Cyrillic letter.
  constexpr double kOtherWidth = 0.58;
  if (character < latin.size()) return kFontSize * latin[character];
  return kFontSize * (character == U'…' ? 1 : std::min(1.0, kOtherWidth * columns_of(character)));
}

}  // namespace

double text_width(std::string_view text) { return width_of(text, helvetica_width); }

std::vector<std::string> lines_within(std::string_view text, double width, std::size_t most_lines) {
  return wrapped(composed(printable(text)), width, helvetica_width, most_lines);
}

void Layer::add_lines(Point middle, const std::vector<std::string>& lines, Text::Anchor anchor) {
  double y = middle.y - (height_of(lines) - kLineHeight) / 2;
  for (const std::string& line : lines) {
    shapes.emplace_back(Text{{middle.x, y}, line, anchor});
    y += kLineHeight;
  }
}

Drawing::Drawing(std::string_view heading) : title(heading) {
  const std::vector<std::string> lines = lines_within(heading, kWidth - 2 * kMargin, 4);
  layers.emplace_back().add_lines({kWidth / 2, kMargin + height_of(lines) / 2}, lines,
                                  Text::Anchor::middle);
  height = 2 * kMargin + height_of(lines);
}

}  // namespace bitclimb::drawing
