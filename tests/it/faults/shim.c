/* Preloaded into ctx, to bring about one fault at the Nth call that changes the disk.
 *
 * FAULT_AT is N, and FAULT is one of:
 *   kill    the process is killed; in a write, after half of it
 *   int, term, hup  the process is sent that signal
 *   full    this and every later call that needs space fails
 *   append  a line is added to the file FAULT_FILE, if it is there
 *   create  that file is created, if it is not there
 * What happened is noted in the file FAULT_LOG. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int calls;

/* git, which ctx starts, is not under test. */
__attribute__((constructor)) static void spare_children(void) { unsetenv("LD_PRELOAD"); }

static int is(const char *fault) { return strcmp(getenv("FAULT"), fault) == 0; }

/* The tests may have been started in the background, where some signals are ignored. */
static int signal_to_send(void) { return is("int") ? SIGINT : is("term") ? SIGTERM : is("hup") ? SIGHUP : 0; }
__attribute__((constructor)) static void heed_signal(void) {
    if (signal_to_send()) signal(signal_to_send(), SIG_DFL);
}

static int fault_at(void) { return atoi(getenv("FAULT_AT")); }

static int is_new(const char *path) { return access(path, F_OK) != 0; }

/* Gives whether it could. */
static int add_line(const char *path, int flags, const char *line) {
    int file = openat(AT_FDCWD, path, O_WRONLY | O_APPEND | flags, 0644);
    if (file < 0) return 0;
    return REAL(write)(file, line, strlen(line)) > 0 && close(file) == 0;
}

/* Gives whether it wrote. */
static int act_as_other_program(void) {
    if (is("append")) return add_line(getenv("FAULT_FILE"), 0, "THEIRS\n");
    if (is("create")) return add_line(getenv("FAULT_FILE"), O_CREAT | O_EXCL, "THEIRS\n");
    return 0;
}

/* Counts a call, and gives whether it must fail. */
static int fails(int needs_space) {
    int call = __atomic_add_fetch(&calls, 1, __ATOMIC_SEQ_CST);
    if (call == fault_at()) {
        add_line(getenv("FAULT_LOG"), O_CREAT, act_as_other_program() ? "wrote" : "reached");
        if (is("kill")) raise(SIGKILL);
        if (signal_to_send()) raise(signal_to_send());
    }
    if (call < fault_at() || !needs_space || !is("full")) return 0;
    errno = ENOSPC;
    return 1;
}

ssize_t write(int file, const void *bytes, size_t length) {
    struct stat found;
    if (fstat(file, &found) != 0 || !S_ISREG(found.st_mode)) return REAL(write)(file, bytes, length);
    if (is("kill") && calls + 1 == fault_at()) REAL(write)(file, bytes, length / 2);
    return fails(1) ? -1 : REAL(write)(file, bytes, length);
}

int open64(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    int mode = va_arg(rest, int);
    va_end(rest);
    if ((flags & O_CREAT) && fails(is_new(path))) return -1;
    return REAL(open64)(path, flags, mode);
}

int mkdir(const char *path, mode_t mode) { return fails(is_new(path)) ? -1 : REAL(mkdir)(path, mode); }
int symlink(const char *target, const char *path) { return fails(1) ? -1 : REAL(symlink)(target, path); }
int fdatasync(int file) { return fails(1) ? -1 : 0; }
int rename(const char *from, const char *to) { return fails(0) ? -1 : REAL(rename)(from, to); }
int ftruncate64(int file, off64_t length) { return fails(0) ? -1 : REAL(ftruncate64)(file, length); }
int unlink(const char *path) { return fails(0) ? -1 : REAL(unlink)(path); }
int unlinkat(int folder, const char *path, int flags) { return fails(0) ? -1 : REAL(unlinkat)(folder, path, flags); }
int rmdir(const char *path) { return fails(0) ? -1 : REAL(rmdir)(path); }
