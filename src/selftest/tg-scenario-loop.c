#include "selftest/tg-scenario-loop.h"

#include <math.h>

typedef struct
{
  guint32 site, subject, visit;
  guint32 line; /* Its hash. */
} Turn;

/* A site is its letter's code. */
static guint
read_bound (const char *text)
{
  return g_ascii_isdigit (*text) ? (guint) g_ascii_strtoull (text, NULL, 10) : (guint) *text;
}

static TgScenarioRange
read_range (const char *line, const char *name)
{
  const char *found = strstr (line, name);
  const char *first = found != NULL ? found + strlen (name) : "1";
  const char *end = first + strcspn (first, "- ");

  return (TgScenarioRange){ read_bound (first), read_bound (*end == '-' ? end + 1 : first) };
}

TgScenarioLoop
tg_scenario_loop_parse (const char *line)
{
  return (TgScenarioLoop){ read_range (line, "sites="), read_range (line, "subjects="),
                           read_range (line, "visits=") };
}

/* GLib's generator gives the same numbers everywhere. */
static double
draw (Turn turn, guint32 use)
{
  const guint32 seeds[] = { turn.site, turn.subject, turn.visit, use };
  g_autoptr (GRand) random = g_rand_new_with_seed_array (seeds, G_N_ELEMENTS (seeds));

  return g_rand_double (random);
}

/* @rest starts with the letter. With the line, it tells one use from another. */
static double
get_letter (const char *rest, Turn turn)
{
  switch (*rest)
    {
    case 'n':
      return turn.subject;
    case 'k':
      return turn.visit;
    case 's':
      return draw ((Turn){ turn.site, turn.subject, 0, 0 }, 0);
    case 'v':
      return draw (turn, 0);
    case 'e':
      return draw (turn, turn.line + (guint32) strlen (rest));
    case 'p':
      return draw ((Turn){ 0, 0, turn.visit, 0 }, 0);
    default:
      g_error ("A scenario has no letter “%c”", *rest);
    }
}

/* Returns the closing brace. */
static const char *
append_sum (GString *out, const char *at, Turn turn)
{
  double sum = 0;

  while (*at != '}')
    {
      char *end;
      const double factor = (double) g_ascii_strtoll (at, &end, 10);

      if (end == at)
        g_error ("A scenario has the malformed sum “%s”", at);
      at = end;
      sum += g_ascii_isalpha (*at) ? factor * get_letter (at++, turn) : factor;
    }
  g_string_append_printf (out, "%d", (int) floor (sum));
  return at;
}

/* The turn's columns go after the time, the type and the place, so that the line's own win. */
static char *
unroll_once (const char *line, Turn turn)
{
  g_auto (GStrv) words = g_strsplit (line, " ", 4);
  GString *out = g_string_new (NULL);

  g_string_printf (out, "%s %s %s site=%c subject=%c%u visit=V%u user=crc%c ", words[0], words[1],
                   words[2], turn.site, turn.site, turn.subject, turn.visit, turn.site);
  for (const char *at = words[3] != NULL ? words[3] : ""; *at != '\0'; at++)
    if (*at == '{')
      at = append_sum (out, at + 1, turn);
    else
      g_string_append_c (out, *at == '$' ? (char) turn.site : *at);
  return g_string_free (out, FALSE);
}

GStrv
tg_scenario_loop_unroll (const TgScenarioLoop *self, const char *line)
{
  GPtrArray *lines = g_ptr_array_new ();
  Turn turn = { .line = g_str_hash (line) };

  for (turn.site = self->sites.first; turn.site <= self->sites.last; turn.site++)
    for (turn.subject = self->subjects.first; turn.subject <= self->subjects.last; turn.subject++)
      for (turn.visit = self->visits.first; turn.visit <= self->visits.last; turn.visit++)
        g_ptr_array_add (lines, unroll_once (line, turn));
  g_ptr_array_add (lines, NULL);
  return (GStrv) g_ptr_array_free (lines, FALSE);
}
