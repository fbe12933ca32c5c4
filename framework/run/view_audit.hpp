#pragma once

#include <bitclimb/problem.hpp>
#include <bitclimb/score.hpp>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace bitclimb::detail {

/// Holds a problem's views against its value() and violation(). A search that works from a wrong
/// view would prove a wrong optimum. Each function throws ComponentError at a disagreement.
class ViewAudit {
 public:
  /// Checks that each view is well formed.
  explicit ViewAudit(const Problem& problem);

  /// `score` is what the problem gives for `x`.
  void check(const Bits& x, Score score);
  /// Checks `x` and up to `count` of its neighbours, favouring moves that keep it feasible, until
  /// `is_late()`. It calls value() and violation() for each.
  void check_around(const Bits& x, std::size_t count, const std::function<bool()>& is_late);

 private:
  /// A feasible solution, with its merit according to a view and according to the problem.
  struct Point {
    double in_view = 0;
    double merit = 0;
    Bits solution;
  };
  /// The points with the least and the most merit in one view.
  struct Ends {
    Point low;
    Point high;
  };

  void check_formula(const Bits& x, Score score);
  void check_packing(const Bits& x, Score score);
  void check_rows(const Bits& x, Score score);
  void check_digits(const Bits& x, Score score) const;
  void check_feasibility(std::string_view view, bool holds, const Bits& x, Score score) const;
  /// A view may scale and shift the merit, so its points must lie on one rising line.
  void check_objective(std::string_view view, double in_view, const Bits& x, Score score);
  double value_of(double merit) const;
  [[noreturn]] void fail(const std::string& cause) const;

  const Problem& problem_;
  bool is_rounded_;
  std::map<std::string_view, Ends> ends_;
};

/// Whether the problem has a view that ViewAudit knows.
bool has_auditable_view(const Problem& problem);

/// What is wrong with the sizes, indices or numbers of the problem's views, if anything.
std::optional<std::string> find_malformed_view(const Problem& problem);

}  // namespace bitclimb::detail
