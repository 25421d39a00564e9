#include "match/cover.h"

#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "match/bound.h"
#include "match/subsets.h"

enum { MAX_CANDIDATES = 60000, WORTH_BOUNDING = 100 };

/* A set of the pool's cells. Cells that are alike form a kind and have adjacent bits. A set that holds n of a
 * kind always has its first n bits, so one test tells whether enough of each kind are left. */
typedef struct {
    uint64_t words[CK_COVER_MAX_CELLS / 64];
} cell_set;

typedef struct {
    cell_set cells;
    int64_t sum;
    double trait;
} candidate;

typedef struct {
    size_t first, count;
} span;

typedef struct {
    ck_tree *tree;
    const ck_pool *pool;
    size_t parallel;
    struct {
        candidate *items;
        size_t count, capacity;
    } stack; /* The candidates that are left at each level, one level after another. */
    struct {
        ck_ranked *items;
        size_t count, capacity;
    } branches;
    cell_set kinds;                     /* The first cell of each. */
    uint8_t kind[CK_COVER_MAX_CELLS];   /* The first cell like this one. */
    uint8_t unused[CK_COVER_MAX_CELLS]; /* By kind. */
    const ck_window *window;            /* While listing, */
    candidate pinned;                   /* with the part that every candidate starts from. */
} cover;

static bool set_has(const cell_set *set, size_t cell)
{
    return set->words[cell / 64] >> cell % 64 & 1;
}

static void set_flip(cell_set *set, size_t cell)
{
    set->words[cell / 64] ^= UINT64_C(1) << cell % 64;
}

static cell_set set_common(cell_set a, cell_set b)
{
    return (cell_set){{a.words[0] & b.words[0], a.words[1] & b.words[1]}};
}

static bool set_within(const cell_set *part, const cell_set *whole)
{
    return ((part->words[0] & ~whole->words[0]) | (part->words[1] & ~whole->words[1])) == 0;
}

/* Removes the first cell; false if there is none. */
static inline bool set_pop(cell_set *set, size_t *cell)
{
    if (set->words[0]) {
        *cell = (size_t)__builtin_ctzll(set->words[0]);
        set->words[0] &= set->words[0] - 1;
    } else if (set->words[1]) {
        *cell = 64 + (size_t)__builtin_ctzll(set->words[1]);
        set->words[1] &= set->words[1] - 1;
    } else {
        return false;
    }
    return true;
}

size_t ck_pool_pinned_together(const ck_pool *pool, size_t first)
{
    size_t end = first;
    while (end < pool->count && pool->pieces[end].pin == pool->pieces[first].pin)
        end++;
    return end - first;
}

static void join(candidate *group, const ck_pool *pool, size_t cell)
{
    set_flip(&group->cells, cell);
    group->sum += pool->pieces[cell].units;
    group->trait += pool->pieces[cell].trait;
}

static bool add_candidate(const ck_subsets *subsets)
{
    cover *c = subsets->context;
    candidate group = c->pinned;
    for (size_t i = 0; i < subsets->size; i++)
        join(&group, c->pool, subsets->chosen[i]);
    subsets->meter->steps += 2 * subsets->size + 8;
    if (ck_window_holds(c->window, group.sum, group.trait))
        CK_PUSH(&c->stack, group);
    return c->stack.count <= MAX_CANDIDATES;
}

/* Lists the groups that hold the `count` pinned cells from `first` on, and no other pinned cell. */
static bool list_completions(cover *c, size_t first, size_t count)
{
    c->pinned = (candidate){0};
    for (size_t cell = first; cell < first + count; cell++)
        join(&c->pinned, c->pool, cell);
    ck_subsets subsets = {
        .pieces = c->pool->pieces,
        .count = c->pool->free_count,
        .size = c->parallel - count,
        .window = {c->window->sums.low - c->pinned.sum, c->window->sums.high - c->pinned.sum},
        .by_trait = c->tree->quest.goal != CK_GOAL_SPREAD,
        .visit = add_candidate,
        .context = c,
        .meter = c->tree->meter};
    return ck_subsets_walk(&subsets);
}

static bool list_candidates(cover *c, size_t groups)
{
    for (size_t first = c->pool->free_count, count; first < c->pool->count; first += count, groups--) {
        count = ck_pool_pinned_together(c->pool, first);
        if (!list_completions(c, first, count))
            return false;
    }
    return groups == 0 || list_completions(c, 0, 0);
}

static cell_set find_kinds(cover *c)
{
    const ck_piece *pieces = c->pool->pieces;
    bool by_trait = c->tree->quest.goal != CK_GOAL_SPREAD;
    cell_set all = {0};
    for (size_t cell = 0; cell < c->pool->count; cell++) {
        bool repeats = cell > 0 && cell < c->pool->free_count &&
                       ck_pieces_alike(&pieces[cell], &pieces[cell - 1], by_trait);
        c->kind[cell] = repeats ? c->kind[cell - 1] : (uint8_t)cell;
        c->unused[c->kind[cell]]++;
        if (!repeats)
            set_flip(&c->kinds, cell);
        set_flip(&all, cell);
    }
    return all;
}

/* Pushes the parent's candidates that are still possible. */
static span keep_possible(cover *c, span parent, const cell_set *left, const ck_window *window)
{
    span kept = {c->stack.count, 0};
    c->stack.items =
        ck_grow(c->stack.items, &c->stack.capacity, kept.first + parent.count, sizeof(candidate));
    const candidate *from = c->stack.items + parent.first;
    candidate *to = c->stack.items + kept.first;
    size_t disjoint = 0;
    for (size_t i = 0; i < parent.count; i++) {
        to[disjoint] = from[i];
        disjoint += set_within(&from[i].cells, left);
    }
    for (size_t i = 0; i < disjoint; i++) {
        bool holds = ck_window_holds(window, to[i].sum, to[i].trait);
        to[kept.count] = to[i];
        kept.count += holds;
    }
    c->stack.count += kept.count;
    c->tree->meter->steps += parent.count / 2 + disjoint + kept.count * c->parallel + 16;
    return kept;
}

/* Counts the candidates of each kind, and returns the kind with the fewest. */
static size_t scarcest_kind(const cover *c, span list, const cell_set *left, uint32_t *uses)
{
    size_t cell, scarcest = 0;
    for (size_t i = list.first; i < list.first + list.count; i++)
        for (cell_set cells = c->stack.items[i].cells; set_pop(&cells, &cell);)
            uses[cell]++;
    uint32_t fewest = UINT32_MAX;
    for (cell_set kinds = set_common(c->kinds, *left); set_pop(&kinds, &cell); c->tree->meter->steps++)
        if (uses[cell] < fewest) {
            fewest = uses[cell];
            scarcest = cell;
        }
    return scarcest;
}

/* Pushes the candidates that hold the kind: first those whose other cells are hardest to place. */
static span order_branches(cover *c, span list, size_t kind, const uint32_t *uses)
{
    span order = {c->branches.count, uses[kind]};
    for (size_t i = list.first, cell; c->branches.count < order.first + order.count; i++) {
        if (!set_has(&c->stack.items[i].cells, kind))
            continue;
        double ease = 1;
        for (cell_set cells = c->stack.items[i].cells; set_pop(&cells, &cell);)
            ease *= (double)uses[c->kind[cell]] / c->unused[c->kind[cell]];
        if (c->tree->quest.goal == CK_GOAL_CLUSTER)
            ease = ck_cluster_cost(c->stack.items[i].trait, c->tree->mean_trait);
        CK_PUSH(&c->branches, (ck_ranked){ease, i});
    }
    ck_sort_ranked(c->branches.items + order.first, order.count);
    c->tree->meter->steps += list.count / 2 + 24 * order.count;
    return order;
}

static void expect_forced_sums(const cover *c, ck_node *node, cell_set left)
{
    int64_t prefix[CK_COVER_MAX_CELLS + 1] = {0};
    for (size_t count = 0, cell; set_pop(&left, &cell); count++)
        prefix[count + 1] = prefix[count] + c->pool->pieces[cell].units;
    ck_node_expect(node, ck_forced_sums(prefix, node->groups, c->parallel));
    c->tree->meter->steps += 3 * node->groups * c->parallel;
}

/* Each cell at best gets its share of the cheapest candidate that holds it. */
static bool can_cluster_better(const cover *c, const ck_node *node, span list, cell_set left)
{
    double cheapest[CK_COVER_MAX_CELLS] = {0}, total = 0;
    size_t cell;
    for (size_t i = list.first; i < list.first + list.count; i++) {
        double cost = ck_cluster_cost(c->stack.items[i].trait, c->tree->mean_trait);
        for (cell_set cells = c->stack.items[i].cells; set_pop(&cells, &cell);)
            cheapest[cell] = cost < cheapest[cell] ? cost : cheapest[cell];
    }
    while (set_pop(&left, &cell))
        total += cheapest[c->kind[cell]];
    c->tree->meter->steps += list.count * c->parallel + 32;
    return node->cluster_cost + total / (double)c->parallel < c->tree->quest.cost;
}

static void descend(cover *c, ck_node node, cell_set left, span parent);

static void try_candidate(cover *c, const ck_node *node, cell_set left, span list, candidate group)
{
    ck_piece *place = c->tree->path + (node->groups - 1) * c->parallel;
    size_t cell;
    for (cell_set cells = group.cells; set_pop(&cells, &cell);) {
        size_t last = c->kind[cell] + (size_t)--c->unused[c->kind[cell]];
        set_flip(&left, last);
        *place++ = c->pool->pieces[last];
    }
    descend(c, ck_tree_child(c->tree, node, group.sum, group.trait), left, list);
    for (cell_set cells = group.cells; set_pop(&cells, &cell);)
        c->unused[c->kind[cell]]++;
}

static void branch(cover *c, const ck_node *node, cell_set left, span list)
{
    uint32_t uses[CK_COVER_MAX_CELLS] = {0};
    size_t kind = scarcest_kind(c, list, &left, uses);
    if (uses[kind] == 0)
        return;
    span order = order_branches(c, list, kind, uses);
    for (size_t i = 0; i < order.count && !ck_tree_halts(c->tree); i++) {
        size_t index = c->branches.items[order.first + i].index;
        try_candidate(c, node, left, list, c->stack.items[index]);
        /* Every cover that uses it has now been seen, so put it outside any window. */
        c->stack.items[index].sum = INT64_MIN;
    }
    c->branches.count = order.first;
}

static void descend(cover *c, ck_node node, cell_set left, span parent)
{
    if (node.groups == 0) {
        ck_tree_offer(c->tree, &node);
        return;
    }
    /* The bound needs the cells in order, which pinned ones are not. */
    if (parent.count > WORTH_BOUNDING && c->pool->free_count == c->pool->count)
        expect_forced_sums(c, &node, left);
    ck_window window;
    if (!ck_tree_window(c->tree, &node, &window))
        return;
    span list = keep_possible(c, parent, &left, &window);
    if (c->tree->quest.goal != CK_GOAL_CLUSTER || can_cluster_better(c, &node, list, left))
        branch(c, &node, left, list);
    c->stack.count = list.first;
}

bool ck_cover(ck_tree *tree, const ck_node *node, const ck_window *window, const ck_pool *pool)
{
    cover c = {.tree = tree, .pool = pool, .parallel = tree->best->parallel, .window = window};
    bool listed = list_candidates(&c, node->groups);
    if (listed) {
        cell_set all = find_kinds(&c);
        descend(&c, *node, all, (span){0, c.stack.count});
    }
    free(c.stack.items);
    free(c.branches.items);
    return listed;
}
