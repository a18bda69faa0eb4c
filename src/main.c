#include "cli/cli.h"
#include "io/fd.h"
#include "job/job.h"

#include <locale.h>
#include <signal.h>

int main(int argc, char **argv)
{
    (void)setlocale(LC_ALL, "");
    (void)signal(SIGXFSZ, SIG_IGN); /* so that a file-size limit is a write error like any other */
    guard_standard_descriptors();

    Command command;
    parse_command_line(&command, argc, argv);

    if (command.predict != UNSET) {
        report_prediction(&command.config, command.predict);
    } else {
        Job job;
        job_open(&job, &command.config);
        k_rule_by_input(&command, buffer_span(&job.preview), &job.warnings);
        job_run(&job);
    }
    command_free(&command);
    return EXIT_SUCCESS;
}
