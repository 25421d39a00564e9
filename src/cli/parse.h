/* From words on the command line to a call, and the look-ups in the table of commands that this needs. */
#ifndef CK_CLI_PARSE_H
#define CK_CLI_PARSE_H

#include "cli/call.h"

/* The command's options in order, across its lists; NULL past the last. */
const cli_option *cli_option_at(const cli_command *command, size_t index);
const cli_option *cli_find_option(const cli_command *command, const char *name);

bool cli_option_has_choices(const cli_option *option);
int cli_choice_index(const cli_option *option, const char *text); /* -1 if it is none of them. */
/* Its choices or its suggestions. */
void cli_option_values(const cli_option *option, ck_strings *values);

typedef struct {
    const char *path; /* "cellkit measure capacity", as far as it was understood. */
    bool wants_help, wants_version;
} cli_request;

/* Fills call->command (NULL if none was named), operands and arguments. */
ck_status cli_parse(cli_call *call, int argc, const char *const *argv, cli_request *request);

#endif
