/* The packing command: a thin client of libpacking's public API. */
#include "console.h"
#include "help.h"
#include "request.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

/* OpenBLAS starts threads when it is loaded, which get no work here, but spin for a tenth of a
 * second on the cores that ours need. Its pthread build has this call to end them. */
#ifdef __ELF__
extern int blas_thread_shutdown_(void) __attribute__((weak));
#endif

static void end_idle_blas_threads(void)
{
#ifdef __ELF__
    if (blas_thread_shutdown_) {
        (void)blas_thread_shutdown_();
    }
#endif
}

static int run_subcommand(const subcommand *command, size_t count, char *const *words)
{
    request asked = request_parse(command, count, words);
    console_configure(option_given(&asked, "quiet"), option_given(&asked, "json"));
    int status = EXIT_CERTIFIED;
    if (option_given(&asked, "help")) {
        print_help(command);
    } else {
        status = command->run(&asked);
    }
    request_free(&asked);
    return status;
}

static int dispatch(size_t count, char *const *words)
{
    /* A script that asks for JSON gets it even if the line cannot be parsed. */
    for (size_t i = 0; i < count; i++) {
        if (strcmp(words[i], "--json") == 0) {
            console_configure(false, true);
        }
    }
    if (count == 0) {
        fail("a subcommand is missing; try packing cluster --count 100 -o cluster.svg, or packing "
             "--help");
    }
    const char *first = words[0];
    const bool help =
        strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0;
    if (help && count > 1) {
        print_help(find_subcommand(words[1]));
    } else if (help) {
        print_overview();
    } else if (strcmp(first, "--version") == 0) {
        print_version();
    } else if (strcmp(first, "--manual") == 0) {
        print_manual();
    } else {
        return run_subcommand(find_subcommand(first), count - 1, words + 1);
    }
    return EXIT_CERTIFIED;
}

int main(int argc, char **argv)
{
    end_idle_blas_threads();
    /* A file size limit becomes a write error, which leaves no temporary file behind. */
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    const int status = dispatch(argc > 0 ? (size_t)argc - 1 : 0, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        print_error("cannot write to standard output: %s", strerror(errno));
        return EXIT_BAD_INPUT;
    }
    return status;
}
