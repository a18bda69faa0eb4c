/* The command line becomes a configuration (cli/), and a job carries that out (job/). */
#include "cli/cli.h"
#include "io/fd.h"

#include <locale.h>
#include <signal.h>
#include <unistd.h>

static void on_preview(void *command, Span preview, Warnings *warnings)
{
    k_rule_by_input(command, preview, warnings);
}

static void on_end(void *command, const Effort *effort, const Warnings *warnings)
{
    const Config *config = &((Command *)command)->config;
    if (config->report)
        report_effort(config, effort, warnings);
}

int main(int argc, char **argv)
{
    (void)setlocale(LC_ALL, "");
    (void)signal(SIGXFSZ, SIG_IGN); /* so that a file-size limit is a write error like any other */
    guard_standard_descriptors();

    Command command;
    parse_command_line(&command, argc, argv);
    if (command.predict != UNSET)
        report_prediction(&command.config, command.predict);
    else
        job_run(&command.config,
                &(Hooks){.previewed = on_preview, .ended = on_end, .context = &command});
    command_free(&command);
#ifndef __SANITIZE_ADDRESS__ /* the sanitizer looks for leaks as main returns */
    _exit(EXIT_SUCCESS);     /* all is written and closed, so skip the C library's slow teardown */
#endif
    return EXIT_SUCCESS;
}
