#include "analysis/episodes/busy-trial.h"

#include "analysis/patterns/simulated-trial.h"
#include "core/tg-time.h"

#include <math.h>

#define N_VISITS 6
#define N_LAB_ITEMS 16
#define FIRST_DAY 19002
#define NOON 43200

typedef struct
{
  const BusyTrial *trial;
  GRand *random;
  GString *out;
  guint number;
  double lag, pace, change_rate, slip_rate;

  char subject[32];
  int visit;
} Writer;

static double
vary (const Writer *self, double usual, double log_sd)
{
  return usual * exp (log_sd * draw_normal (self->random));
}

static gboolean
happens (const Writer *self, double share)
{
  return g_rand_double (self->random) < share;
}

/* The rest is the form, item, type, old and new value, and reason. */
G_GNUC_PRINTF (5, 6)
static void
add (const Writer *self, TgDay day, double seconds, const char *role, const char *rest, ...)
{
  char line[160];
  va_list arguments;

  tg_time_append (self->out, day * G_TIME_SPAN_DAY + (gint64) seconds * G_TIME_SPAN_SECOND);
  if (g_str_equal (role, "Patient"))
    g_snprintf (line, sizeof line, ",S%u,%s,V%d,%s,%s,", self->number, self->subject, self->visit,
                self->subject, role);
  else
    g_snprintf (line, sizeof line, ",S%u,%s,V%d,%s%u,%s,", self->number, self->subject, self->visit,
                role, self->number, role);
  g_string_append (self->out, line);
  va_start (arguments, rest);
  g_vsnprintf (line, sizeof line, rest, arguments);
  va_end (arguments);
  g_string_append_c (g_string_append (self->out, line), '\n');
}

/* Returns the value as it is left. */
static int
add_value (const Writer *self, TgDay day, double seconds, const char *field, double change_rate)
{
  int value = (int) round (100 + 15 * draw_normal (self->random));

  add (self, day, seconds, "CRC", "%s,ITEM_VALUE_ENTERED,,%d,", field, value);
  for (int n = 1; n < 7 && happens (self, change_rate); n++)
    {
      const int next =
          value + (happens (self, 0.5) ? 1 : -1) * g_rand_int_range (self->random, 1, 9);

      add (self, day + n, g_rand_double_range (self->random, 30000, 60000), "CRC",
           "%s,ITEM_VALUE_MODIFIED,%d,%d,Source page %c%c says so", field, value, next,
           'a' + g_rand_int_range (self->random, 0, 26),
           'a' + g_rand_int_range (self->random, 0, 26));
      value = next;
    }
  return value;
}

static void
add_date (const Writer *self, TgDay entered, double seconds, TgDay held)
{
  const TgDate date = tg_day_to_date (held);

  add (self, entered, seconds, "CRC", "SV,DATE,ITEM_VALUE_ENTERED,,%d-%02d-%02d,", date.year,
       date.month, date.day);
}

static void
add_visit (const Writer *self, TgDay held)
{
  const gboolean is_slow = self->trial->has_slow_site && self->number == 0;
  const TgDay entered =
      held + (is_slow ? (int) vary (self, 30, 0.35) : (int) fmin (14, vary (self, self->lag, 0.6)));
  const double began = g_rand_double_range (self->random, 30000, 60000);
  double seconds = began;
  int score;

  add (self, held, began, "Patient", "QOL,,ASSESSMENT_STARTED,,,");
  add (self, held, began + vary (self, 240, 0.3), "Patient", "QOL,,ASSESSMENT_COMPLETED,,,");
  add_date (self, entered, seconds, held);
  for (guint i = 0; i < N_LAB_ITEMS; i++)
    {
      char field[16];

      g_snprintf (field, sizeof field, "LB,L%u", i);
      add_value (self, entered, seconds += 1 + vary (self, self->pace, 0.5), field,
                 self->change_rate);
    }
  score = add_value (self, entered, seconds + self->pace, "EFF,SCORE",
                     self->trial->has_mishaps ? 1.5 * self->change_rate : 0);
  add (self, entered + 10, seconds = began, "PI", "SV,,DATA_SIGNED,,,");
  add (self, entered + 10, seconds += vary (self, 40, 0.6), "PI", "LB,,DATA_SIGNED,,,");
  add (self, entered + 10, seconds + vary (self, 40, 0.6), "PI", "EFF,,DATA_SIGNED,,,");
  if (happens (self, self->slip_rate))
    add (self, entered + 20, NOON, "CRC", "EFF,SCORE,ITEM_VALUE_MODIFIED,%d,%d,Query answered",
         score, score + 1);
  else if (happens (self, self->slip_rate / 10))
    add (self, entered + 8, NOON, "CRC", "EFF,SCORE,ITEM_VALUE_DELETED,%d,,", score);
}

/* The subject has one short visit, which is signed. */
static void
add_incident (Writer *self, guint number)
{
  const TgDay day = FIRST_DAY + 30 + (int) number * 3;
  const guint kind = number % 6;

  g_snprintf (self->subject, sizeof self->subject, "%u-%ux", self->number, number);
  self->visit = 0;
  add_date (self, day, NOON, kind == 0 ? day + 4 : day);
  add (self, day, NOON + 9, "CRC", "EFF,SCORE,ITEM_VALUE_ENTERED,,50,");
  add (self, day, NOON + 30, "CRC", "EFF,NOTE,ITEM_VALUE_ENTERED,,a,");
  add (self, day + 10, NOON, "PI", "SV,,DATA_SIGNED,,,");
  add (self, day + 10, NOON + 40, "PI", "EFF,,DATA_SIGNED,,,");
  if (kind == 1)
    add (self, day + 2, NOON, "CRC", "EFF,NOTE,ITEM_VALUE_DELETED,a,,");
  if (kind == 2)
    add (self, day + 2, NOON, "CRC", "EFF,NOTE,ITEM_VALUE_MODIFIED,b,c,Misread");
  if (kind == 3 || kind == 4)
    add (self, day + 20, NOON, "PI", "EFF,,DATA_LOCKED,,,");
  if (kind == 3 || kind == 4)
    add (self, day + 120, NOON, "CRC", "EFF,SCORE,ITEM_VALUE_MODIFIED,50,70,Recalculated");
  if (kind == 4)
    add (self, day + 120, NOON + 2, "CRC", "EFF,NOTE,ITEM_VALUE_MODIFIED,a,b,");
  if (kind == 5)
    add (self, day + 2, NOON, "CRC", "AE,,RECORD_DELETED,,,Not needed");
}

char *
busy_trial_write (const BusyTrial *trial)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (trial->seed);
  GString *out = g_string_new (
      "timestamp,site,subject,visit,user,role,form,item,type,old_value,new_value,reason\n");

  for (guint number = 0; number < trial->n_sites; number++)
    {
      Writer site = { .trial = trial, .random = random, .out = out, .number = number };
      const guint n_subjects = number < 2 && trial->has_slow_site
                                   ? trial->n_subjects
                                   : 2 + (guint) vary (&site, trial->n_subjects - 2, 0.5);

      site.lag = vary (&site, 4, 0.4);
      site.pace = vary (&site, 15, 0.25);
      site.change_rate = vary (&site, 0.03, 0.3);
      site.slip_rate = trial->has_mishaps ? vary (&site, 0.015, 0.5) : 0;
      for (guint subject = 0; subject < n_subjects; subject++)
        {
          const TgDay first = FIRST_DAY + g_rand_int_range (random, 0, 300);

          g_snprintf (site.subject, sizeof site.subject, "%u-%u", number, subject);
          for (site.visit = 0; site.visit < N_VISITS; site.visit++)
            add_visit (&site, first + 28 * site.visit + g_rand_int_range (random, -2, 3));
        }
      for (guint i = 0; i < trial->n_incidents; i++)
        if (number == 1 + i % trial->n_troubled_sites)
          add_incident (&site, i);
    }
  return g_string_free (out, FALSE);
}
