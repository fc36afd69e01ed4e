#include "console.h"

#include "command.h"
#include "text.h"
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { MESSAGE_SIZE = 8192, DEFAULT_COLUMNS = 80 };

static const double progress_interval = 0.2; /* Seconds. */

/* The pause after a progress line over the time that it took, which keeps its cost to 5%. */
static const double progress_pause_ratio = 20;

static struct {
    bool quiet, json, terminal, line_shown;
    double line_due, line_begun;
} console;

/* When the first signal came, in milliseconds; 0 before. Any thread may take a signal. */
static atomic_llong interrupted_at;

void console_configure(bool quiet, bool json)
{
    const char *terminal = getenv("TERM");
    console.quiet = quiet;
    console.json = json;
    console.terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    console.line_due = seconds_now() + progress_interval;
}

void write_printable(FILE *file, const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        const bool high_control = c[0] == 0xc2 && c[1] >= 0x80 && c[1] < 0xa0;
        fputc((*c < ' ' && *c != '\n') || *c == 0x7f || high_control ? '?' : *c, file);
        c += high_control ? 1 : 0;
    }
}

static void print_message(const char *message)
{
    progress_clear();
    fputs("packing: ", stderr);
    write_printable(stderr, message);
    fputc('\n', stderr);
}

#define FORMAT_MESSAGE(message, format)                  \
    char message[MESSAGE_SIZE];                          \
    va_list arguments;                                   \
    va_start(arguments, format);                         \
    vsnprintf(message, MESSAGE_SIZE, format, arguments); \
    va_end(arguments)

void fail(const char *format, ...)
{
    FORMAT_MESSAGE(message, format);
    print_message(message);
    if (console.json) {
        fputs("{\"status\": \"error\", \"message\": ", stdout);
        text_write_json(stdout, message);
        fputs("}\n", stdout);
    }
    /* Skips exit handlers: what is still allocated here is no leak. */
    fflush(NULL);
    _Exit(EXIT_BAD_INPUT);
}

void print_error(const char *format, ...)
{
    FORMAT_MESSAGE(message, format);
    print_message(message);
}

void note(const char *format, ...)
{
    FORMAT_MESSAGE(message, format);
    if (!console.quiet) {
        print_message(message);
    }
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        fail("there is not enough memory for %zu items of %zu bytes", count, size);
    }
    return memory;
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool progress_is_due(void)
{
    if (console.quiet || !console.terminal) {
        return false;
    }
    console.line_begun = seconds_now();
    return console.line_begun >= console.line_due;
}

void progress_show(const char *format, ...)
{
    FORMAT_MESSAGE(message, format);
    struct winsize window = {0};
    const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    fprintf(stderr, "\r%.*s\033[K", (sized ? window.ws_col : DEFAULT_COLUMNS) - 1, message);
    fflush(stderr);
    const double now = seconds_now();
    console.line_shown = true;
    console.line_due =
        now + fmax(progress_interval, progress_pause_ratio * (now - console.line_begun));
}

void progress_clear(void)
{
    if (console.line_shown) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
    }
    console.line_shown = false;
}

/* A repeat within this time is ignored: timeout(1) and its like deliver one signal twice. */
enum { GRACE_MILLISECONDS = 1000 };

static void on_interrupt(int number)
{
    const long long now = (long long)(1000 * seconds_now()) + 1;
    long long first = 0;
    if (!atomic_compare_exchange_strong(&interrupted_at, &first, now) &&
        now - first > GRACE_MILLISECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void catch_interrupts(void)
{
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool interrupted(void)
{
    return atomic_load(&interrupted_at) != 0;
}
