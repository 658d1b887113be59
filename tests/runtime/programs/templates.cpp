// The parts of libstdc++ that need no library. With an argument, it makes the mistake that the argument names.
#include <algorithm>
#include <any>
#include <array>
#include <bitset>
#include <cstdio>
#include <deque>
#include <forward_list>
#include <functional>
#include <memory>
#include <optional>
#include <queue>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

struct Node : std::enable_shared_from_this<Node> {
  int value;
  explicit Node(int value) : value(value) {}
  ~Node() { printf("freed %d\n", value); }
};

static void blunder(std::string_view how, std::vector<int> &numbers) {
  fflush(stdout);
  if (how == "index") numbers.at(1000) = 1;
  if (how == "length") numbers.reserve(-1);
  if (how == "function") std::function<void()>()();
  if (how == "optional") std::optional<int>().value();
}

int main(int argc, char *argv[]) {
  std::vector<int> numbers;
  for (int n = 0; n < 100; n++) numbers.push_back(n * 37 % 101);
  std::stable_sort(numbers.begin(), numbers.end(), std::greater<int>());
  std::function<int(int)> pick = [numbers](int index) { return numbers.at(index); };
  printf("sorted %d %d\n", pick(0), pick(99));

  std::weak_ptr<Node> watcher;
  {
    auto shared = std::make_shared<Node>(1);
    auto unique = std::make_unique<Node>(2);
    std::shared_ptr<Node> again = shared->shared_from_this(), apart(new Node(3));
    watcher = again;
    printf("owners %ld\n", watcher.use_count());
  }
  printf("expired %d\n", !watcher.lock());

  std::deque<int> line(numbers.begin(), numbers.end());
  line.push_front(-1);
  std::priority_queue<int> heap(line.begin(), line.end());
  std::forward_list<int> chain{3, 1, 2};
  chain.sort();
  std::array<int, 2> pair{4, 5};
  printf("sequences %d %d %d %d\n", line.at(0), heap.top(), chain.front(), pair.at(1));

  std::variant<int, double> either = 2.5;
  std::any anything = std::tuple(6, 'x');
  printf("values %g %d %d\n", std::get<double>(either), std::get<0>(std::any_cast<std::tuple<int, char>>(anything)),
         std::optional<int>(7).value());
  printf("bits %zu %zu\n", std::bitset<70>().set(69).count(), std::string_view("a needle").substr(1).find("needle"));

  if (argc > 1) blunder(argv[1], numbers);
}
