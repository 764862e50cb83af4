/* Times every pattern test on a trail that it makes in memory, among sites and among users.
 * Usage: time-patterns [EVENTS [SITES]], by default 10,000,000 and 500. Processor time, of all
 * threads together, is given too, since a busy machine stretches the clock's. */
#include "analysis/patterns/tg-patterns.h"
#include "store/tg-trail-builder.h"

#include <math.h>
#include <time.h>

#define N_VISITS 10
#define N_FORMS 5
#define N_ITEMS 8 /* On each form. */
#define N_DIARY_DAYS 60
#define CHANGE_RATE 0.05
#define FIRST_DAY 19002
#define DAYS_APART 28

typedef struct
{
  TgTrailBuilder *builder;
  GRand *random;
  guint64 n_events;
  guint site, subject, visit;
  char texts[TG_N_TEXT_COLUMNS][24];
} Maker;

#define SET(maker, column, ...)                                                                    \
  g_snprintf ((maker)->texts[TG_COLUMN_##column], sizeof *(maker)->texts, __VA_ARGS__)

static double
draw_bell (GRand *random)
{
  return 2 * (g_rand_double (random) + g_rand_double (random) + g_rand_double (random) - 1.5);
}

/* It uses up the values and the reason. */
static void
add_event (Maker *self, TgEventType type, TgTime time)
{
  TgEvent event = { .time = time, .type = type, .sequence = self->n_events++ };

  event.identity = (TgText){ (const char *) &event.sequence, sizeof event.sequence };
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (self->texts[column][0] != '\0')
      event.text[column] = tg_text (self->texts[column]);
  tg_trail_builder_add_event (self->builder, &event, &(TgLocation){ .line = self->n_events });
  self->texts[TG_COLUMN_OLD_VALUE][0] = self->texts[TG_COLUMN_NEW_VALUE][0] = '\0';
  self->texts[TG_COLUMN_REASON][0] = '\0';
}

static void
act_as (Maker *self, const char *role, guint number)
{
  SET (self, ROLE, "%s", role);
  SET (self, USER, "%s.%u", role, number);
}

/* Its first two items go together. */
static void
add_form (Maker *self, guint form, TgTime time)
{
  const double shared = draw_bell (self->random);

  SET (self, FORM, "F%u", form);
  act_as (self, "CRC", 3 * self->site + self->subject % 3);
  for (guint item = 0; item < N_ITEMS; item++)
    {
      const int value = (int) (100 + 12 * draw_bell (self->random) + (item < 2) * 15 * shared);

      SET (self, ITEM, "I%u_%u", form, item);
      SET (self, NEW_VALUE, "%d", value);
      add_event (self, TG_EVENT_ITEM_VALUE_ENTERED, time);
      if (g_rand_double (self->random) >= CHANGE_RATE)
        continue;
      SET (self, OLD_VALUE, "%d", value);
      SET (self, NEW_VALUE, "%d", value + (g_rand_boolean (self->random) ? 3 : -3));
      SET (self, REASON, "Because %c%c", 'a' + value % 26, 'a' + g_rand_int (self->random) % 26);
      add_event (self, TG_EVENT_ITEM_VALUE_MODIFIED, time + 3 * G_TIME_SPAN_DAY);
    }
  self->texts[TG_COLUMN_ITEM][0] = '\0';
  act_as (self, "CRA", self->site / 5);
  add_event (self, TG_EVENT_DATA_VERIFIED, time + 14 * G_TIME_SPAN_DAY);
  act_as (self, "PI", self->site);
  add_event (self, TG_EVENT_DATA_SIGNED, time + 21 * G_TIME_SPAN_DAY);
}

static void
add_visit (Maker *self, TgDay day)
{
  g_autofree char *date = tg_time_to_string (day * G_TIME_SPAN_DAY);
  TgTime time =
      day * G_TIME_SPAN_DAY + g_rand_int_range (self->random, 28000, 60000) * G_TIME_SPAN_SECOND;

  SET (self, VISIT, "V%u", self->visit);
  SET (self, FORM, "SV");
  SET (self, ITEM, "DATE");
  SET (self, NEW_VALUE, "%.10s", date);
  act_as (self, "CRC", 3 * self->site + self->subject % 3);
  add_event (self, TG_EVENT_ITEM_VALUE_ENTERED, time);
  for (guint form = 0; form < N_FORMS; form++)
    {
      time += g_rand_int_range (self->random, 30, 200) * G_TIME_SPAN_SECOND;
      add_form (self, form, time);
    }
  if (g_rand_int (self->random) % 3 > 0)
    return;
  SET (self, FORM, "AE");
  SET (self, ITEM, "AETERM");
  SET (self, NEW_VALUE, "Headache");
  add_event (self, TG_EVENT_ITEM_VALUE_ENTERED, time);
}

static void
add_diary (Maker *self, TgDay first)
{
  self->texts[TG_COLUMN_VISIT][0] = '\0';
  SET (self, FORM, "DIARY");
  act_as (self, "Patient", self->subject);
  for (TgDay day = first; day < first + N_DIARY_DAYS; day++)
    for (guint item = 0; item < 2; item++)
      {
        SET (self, FORM_REPEAT, "%d", day - first);
        SET (self, ITEM, "SCORE%u", item);
        SET (self, NEW_VALUE, "%d", g_rand_int_range (self->random, 0, 11));
        add_event (self, TG_EVENT_ITEM_VALUE_ENTERED,
                   day * G_TIME_SPAN_DAY
                       + g_rand_int_range (self->random, 72000, 73500) * G_TIME_SPAN_SECOND);
      }
  self->texts[TG_COLUMN_FORM_REPEAT][0] = '\0';
}

/* The largest site is some twenty times the usual size. */
static TgTrail *
make_trail (guint64 n_events, guint n_sites)
{
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new ("trail", "", 0, "csv");
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Maker self = { .builder = builder, .random = random };

  tg_trail_builder_begin_source (builder, source);
  for (; self.n_events < n_events; self.subject++)
    {
      const TgDay first =
          FIRST_DAY + 7 * g_rand_int_range (random, 0, 50) + g_rand_int_range (random, 1, 4);

      self.site = (guint) (n_sites * pow (g_rand_double (random), 2));
      SET (&self, SITE, "%u", self.site);
      SET (&self, SUBJECT, "%u-%u", self.site, self.subject);
      for (self.visit = 0; self.visit < N_VISITS; self.visit++)
        add_visit (&self, first + (int) self.visit * DAYS_APART + g_rand_int_range (random, -1, 2));
      add_diary (&self, first);
    }
  tg_trail_builder_end_source (builder);
  return tg_trail_builder_finish (builder);
}

static TgPlan *
make_plan (void)
{
  g_autoptr (GString) text = g_string_new (
      "[items]\nvisit_date = DATE\n[pattern-one-way-changes]\neligible = I0_0 >= 80\n[schedule]\n");

  for (guint visit = 0; visit < N_VISITS; visit++)
    g_string_append_printf (text, "V%u = %u;3\n", visit, visit * DAYS_APART);
  return tg_plan_parse (text->str, "plan.ini", NULL);
}

static void
time_patterns (TgStudy *study, TgColumn by)
{
  const clock_t processor_start = clock ();
  const gint64 start = g_get_monotonic_time ();
  g_autoptr (TgPatterns) patterns = tg_patterns_new (study, by);
  const double processor = (double) (clock () - processor_start) / CLOCKS_PER_SEC;
  const double elapsed = (double) (g_get_monotonic_time () - start) / G_TIME_SPAN_SECOND;
  guint n_tests = 0, n_columns = 0;

  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    {
      n_tests += tg_patterns_get_test_lack (patterns, test) == NULL;
      n_columns += tg_patterns_get_columns (patterns, test)->len;
    }
  g_print ("| %s | %u | %u | %u | %.2f s | %.2f s |\n", tg_column_get_name (by),
           tg_patterns_get_cohort (patterns)->groups->len, n_tests, n_columns, processor, elapsed);
}

int
main (int argc, char **argv)
{
  g_autoptr (TgTrail) trail =
      make_trail (argc > 1 ? g_ascii_strtoull (argv[1], NULL, 10) : 10000000,
                  argc > 2 ? (guint) g_ascii_strtoull (argv[2], NULL, 10) : 500);
  g_autoptr (TgPlan) plan = make_plan ();
  g_autoptr (TgStudy) study = tg_study_new (trail, plan);

  g_print ("%u events, %u subjects\n\n", tg_trail_get_n_rows (trail), study->subjects->len);
  g_print (
      "| By | Groups | Tests | Comparisons | Processor | Clock |\n|---|--:|--:|--:|--:|--:|\n");
  time_patterns (study, TG_COLUMN_SITE);
  time_patterns (study, TG_COLUMN_USER);
  return 0;
}
