#include "report/drawing/pdf_type.hpp"

#include <algorithm>
#include <array>
#include <bitclimb/error.hpp>
#include <bitclimb/labels.hpp>
#include <cstdlib>
#include <filesystem>

#include "io/unicode.hpp"

namespace bitclimb::drawing {
namespace {

namespace fs = std::filesystem;

/// Empty if there is none. All but the last have Helvetica's widths.
std::string find_font() {
  if (const char* const chosen = std::getenv("BITCLIMB_FONT")) return chosen;
  constexpr std::array<std::string_view, 5> kWanted = {"LiberationSans-Regular.ttf",
                                                       "Arimo-Regular.ttf", "Arial.ttf",
                                                       "FreeSans.ttf", "DejaVuSans.ttf"};
  std::map<std::ptrdiff_t, std::string> found;
  for (const char* folder : {"/usr/share/fonts", "/usr/local/share/fonts"}) {
    std::error_code error;
    for (fs::recursive_directory_iterator
             file(folder, fs::directory_options::skip_permission_denied, error),
         end;
         !error && file != end; file.increment(error)) {
      const auto* const place = std::ranges::find(kWanted, file->path().filename().string());
      if (place != kWanted.end()) found[place - kWanted.begin()] = file->path();
    }
  }
  if (!found.empty()) return found.begin()->second;
  warn(
      "there is no font to embed, as publishers ask; install fonts-liberation, or set "
      "BITCLIMB_FONT");
  return "";
}

/// For a sign that no encoding has.
std::string stand_in_for(char32_t character) {
  static const std::map<char32_t, const char*> signs = {
      {U'−', "–"}, {U'≤', "<="}, {U'≥', ">="}, {U'→', "->"}, {U'≈', "~"}};
  const auto found = signs.find(character);
  return found != signs.end() ? found->second : decomposed(to_utf8(character));
}

}  // namespace

PdfType::PdfType(HPDF_Doc document) : document_(document) {
  static const std::string file = find_font();
  is_embedded_ = !file.empty();
  const char* const name =
      is_embedded_ ? HPDF_LoadTTFontFromFile(document, file.c_str(), HPDF_TRUE) : "Helvetica";
  if (name == nullptr) throw InputError("{}: it is no TrueType font that may be embedded", file);
  name_ = name;
}

bool PdfType::add(char32_t character, std::vector<Piece>& pieces) {
  constexpr std::array<const char*, 6> kEncodings = {"WinAnsiEncoding", "CP1250", "CP1253",
                                                     "CP1251",          "CP1254", "CP1257"};
  // A viewer's Helvetica is sure to have only the first.
  for (const char* name : std::span(kEncodings).first(is_embedded_ ? kEncodings.size() : 1)) {
    HPDF_Encoder encoder = HPDF_GetEncoder(document_, name);
    for (HPDF_UINT16 code = ' '; code < 256; ++code) {
      if (HPDF_Encoder_GetUnicode(encoder, code) != character) continue;
      HPDF_Font font = HPDF_GetFont(document_, name_.c_str(), name);
      // Viewers take these letters for the signs of the same names, and only a glyph whose width
      // was asked for is embedded.
      static const std::map<char32_t, char32_t> twins = {
          {U'Δ', U'\u2206'}, {U'Ω', U'\u2126'}, {U'μ', U'\u00b5'}};
      if (twins.contains(character)) HPDF_Font_GetUnicodeWidth(font, twins.at(character));
      if (pieces.empty() || pieces.back().font != font) pieces.push_back({font, ""});
      pieces.back().bytes += static_cast<char>(code);
      return true;
    }
  }
  return false;
}

std::vector<PdfType::Piece> PdfType::set(std::string_view text) {
  std::vector<Piece> pieces;
  while (!text.empty()) {
    const char32_t character = take_character(text);
    if (add(character, pieces)) continue;
    const std::string other = stand_in_for(character);
    bool is_shown = false;
    for (std::string_view rest = other; !rest.empty();)
      is_shown |= add(take_character(rest), pieces);
    if (is_shown) continue;
    for (const char c : fmt::format("U+{:04X}", static_cast<unsigned>(character))) add(c, pieces);
  }
  return pieces;
}

}  // namespace bitclimb::drawing
