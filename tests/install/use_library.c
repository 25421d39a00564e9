/* Matches six cells into 3S2P through the installed library. */
#include <cellkit/cellkit.h>
#include <stdio.h>

int main(void)
{
    const double capacity_mah[] = {3000, 3010, 3020, 3030, 3040, 3051};
    ck_match_options options = {.struct_size = sizeof options, .series = 3, .parallel = 2};
    ck_plan *plan;
    ck_error err;
    if (ck_match(capacity_mah, NULL, 6, &options, &plan, &err) != CK_OK) {
        fprintf(stderr, "%s\n", err.message);
        return 1;
    }
    printf("spread %g mAh\n", ck_plan_pack(plan, 0)->spread_mah);
    ck_plan_free(plan);
    return 0;
}
