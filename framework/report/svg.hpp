#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bitclimb::svg {

struct Point {
  double x;
  double y;
};

/// Maps values to positions.
struct Scale {
  double low;
  double high;
  double from;
  double to;
  bool logarithmic = false;

  double operator()(double value) const;
  /// A few round values within the range.
  std::vector<double> ticks() const;
  std::string label(double tick) const;
};

/// A figure that stands alone as a file, and can be put inline in HTML.
class Figure {
 public:
  enum class Anchor { start, middle, end };

  Figure(double width, std::string_view title);

  /// Escapes the text, which is centred on `at` vertically.
  void text(Point at, std::string_view content, Anchor anchor, std::string_view attributes = "");
  void line(const std::vector<Point>& points, std::string_view attributes);
  void shape(const std::vector<Point>& points, std::string_view attributes);
  void dot(Point at, double radius, std::string_view attributes);

  /// What is drawn until end_group() belongs to one algorithm, and has its colour.
  void begin_series(std::size_t algorithm, std::string_view name);
  /// What is drawn until end_group() is cut off outside the rectangle.
  void begin_clip(Point corner, Point size);
  void end_group();

  /// Grid lines from `top` to `bottom`, with labels and the axis's name below.
  void horizontal_axis(const Scale& scale, double top, double bottom, std::string_view name);
  void vertical_axis(const Scale& scale, double left, double right);

  std::string finish(double height) const;

 private:
  double width_;
  std::string title_;
  std::string body_;
  std::vector<std::string_view> closers_;
};

/// The attributes of an algorithm's line. Neighbours differ in dashes as well as in colour.
std::string stroke_of(std::size_t algorithm);

}  // namespace bitclimb::svg
