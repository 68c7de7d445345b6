/*
 * AutoSys's C interface, for Temporal.Jobs. There is no library to link.
 * The event cursor belongs to the source file that includes this header, and is not thread-safe.
 */
#ifndef AUTOSYS_API_H
#define AUTOSYS_API_H

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>

/* A strict C mode hides these. */
#if defined(__STRICT_ANSI__) && !defined(__cplusplus)
extern FILE *popen(const char *, const char *);
extern int pclose(FILE *);
extern int kill(pid_t, int);
#endif

#define EOIDLEN 20
#define NAMELEN 255
#define DATETIMELEN 26

typedef int oid;

struct event_api {
  oid joid;
  char roid[EOIDLEN + 1]; /* the event's position, for set_auto_event_cursor() */
  char job_name[NAMELEN + 1];
  char box_name[NAMELEN + 1];
  char eventtxt[NAMELEN + 1];
  char statustxt[NAMELEN + 1];
  char alarmtxt[NAMELEN + 1];
  char event_time[DATETIMELEN + 1];
  int exit_code; /* -656 if there is none */
  int run_num;
  int ntry;
  char machine[NAMELEN + 1];
  char comment[256];
};

struct autosys_feed {
  FILE *pipe;
  char cursor[EOIDLEN + 1];
};

static __inline__ struct autosys_feed *autosys_feed(void) {
  static struct autosys_feed feed;
  return &feed;
}

/* Reads up to a tab or a line's end, and returns which of them it was, or EOF. What does not fit is dropped. */
static __inline__ int autosys_field(FILE *pipe, char *text, size_t size) {
  size_t length = 0;
  int next;
  while ((next = getc(pipe)) != '\t' && next != '\n') {
    if (next != EOF) {
      if (length + 1 < size) text[length++] = (char)next;
    } else if (ferror(pipe) && errno == EINTR) {
      clearerr(pipe);
    } else {
      break;
    }
  }
  text[length] = '\0';
  return next;
}

static __inline__ int autosys_number(FILE *pipe) {
  char text[24];
  autosys_field(pipe, text, sizeof text);
  return atoi(text);
}

static __inline__ int autosys_hang_up(struct autosys_feed *feed) {
  if (feed->pipe) pclose(feed->pipe);
  feed->pipe = NULL;
  return -1;
}

/* Makes get_auto_event() go on after the event with this roid; "0" is before the first. Returns 0, or -1 if it is no roid. */
static __inline__ int set_auto_event_cursor(const char *roid) {
  size_t length = strlen(roid);
  if (length == 0 || length > EOIDLEN || strspn(roid, "0123456789") != length) return -1;
  autosys_hang_up(autosys_feed());
  memmove(autosys_feed()->cursor, roid, length + 1);
  return 0;
}

/*
 * Waits for the next event, counted from the first call, and returns 0. Returns -1 if tjobs, which must be on the PATH, has
 * failed; the next call then goes on where this one stopped. Events come at once, so polling_freq is not used.
 */
static __inline__ int get_auto_event(struct event_api *event, int polling_freq) {
  struct autosys_feed *feed = autosys_feed();
  char text[64];
  int last;
  (void)polling_freq;
  if (!feed->pipe) {
    sprintf(text, "exec tjobs api-events%s%s", feed->cursor[0] ? " --after " : "", feed->cursor);
    feed->pipe = popen(text, "re");
    if (!feed->pipe || autosys_field(feed->pipe, text, sizeof feed->cursor) != '\n') return autosys_hang_up(feed);
    memcpy(feed->cursor, text, sizeof feed->cursor);
  }

  autosys_field(feed->pipe, event->roid, sizeof event->roid);
  event->joid = autosys_number(feed->pipe);
  autosys_field(feed->pipe, event->job_name, sizeof event->job_name);
  autosys_field(feed->pipe, event->box_name, sizeof event->box_name);
  autosys_field(feed->pipe, event->eventtxt, sizeof event->eventtxt);
  autosys_field(feed->pipe, event->statustxt, sizeof event->statustxt);
  autosys_field(feed->pipe, event->alarmtxt, sizeof event->alarmtxt);
  autosys_field(feed->pipe, event->event_time, sizeof event->event_time);
  event->exit_code = autosys_number(feed->pipe);
  event->run_num = autosys_number(feed->pipe);
  event->ntry = autosys_number(feed->pipe);
  autosys_field(feed->pipe, event->machine, sizeof event->machine);

  /* A later release may add fields. */
  last = autosys_field(feed->pipe, event->comment, sizeof event->comment);
  while (last == '\t') last = autosys_field(feed->pipe, text, sizeof text);
  if (last != '\n') return autosys_hang_up(feed);
  memcpy(feed->cursor, event->roid, sizeof feed->cursor);
  return 0;
}

/* Tells the job's agent that it is alive. Returns 0, or -1 outside a job. */
static __inline__ int autoheartbeat(void) {
  const char *path = getenv("TJOBS_HEARTBEAT"), *listener = getenv("AUTO_JOB_PID");
  FILE *file;
  if (!path) return -1;
  if ((file = fopen(path, "we")) != NULL) return fclose(file) == 0 ? 0 : -1;

  /* Another user than the agent's may be unable to reach the file, and has a listener for this signal. */
  return errno == EACCES && listener && atoi(listener) > 1 ? kill(atoi(listener), SIGUSR2) : -1;
}

#endif
