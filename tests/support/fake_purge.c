#include "tests/support/fake_purge.h"

#include <stdio.h>

#include "bridge/cli/cli.h"
#include "tests/support/reading.h"

const char *fake_purge(bool is_forced)
{
    struct message path;
    struct message output = {0};
    FILE *terminal = stdout;
    void *folder;

    assert_int_equal(reading_make_folder(&folder), 0);
    reading_write(folder, "bridge.yaml", "displays: {lobby: {port: tcp://lobby}}");

    const struct cli_given_flag flags[] = {{"config", reading_path(folder, "bridge.yaml", &path)},
                                           {"force", ""}};
    stdout = memory_require(fmemopen(output.text, sizeof output.text, "w"));
    const enum exit_status status = cli_command_purge.run(&(struct cli_arguments){
        .command = &cli_command_purge, .flags = flags, .flag_count = is_forced ? 2 : 1});
    fclose(stdout);
    stdout = terminal;
    reading_remove_folder(&folder);
    assert_int_equal(status, *output.text ? EXIT_DONE : EXIT_FAILED);
    return record_keep(*output.text ? output.text : "failed");
}
