// Loads a Newick file with CompactTree and prints its node count. It leaves without freeing, to the peer's advantage.
#include <cstdio>
#include <cstdlib>

#include "compact_tree.h"

int main(int, char** argv) {
    compact_tree tree(argv[1]);
    std::printf("%zu\n", tree.get_num_nodes());
    std::fflush(stdout);
    std::_Exit(0);
}
