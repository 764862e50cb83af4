/* A delivery of later events leaves the settled columns as they are, and gives the same trail as
 * reading everything at once. */
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "store/tg-column-file.h"
#include "store/tg-index.h"
#include "store/tg-trail-builder.h"
#include "store/tg-trail-differences.h"
#include "support/tg-test.h"

#include <glib/gstdio.h>

/* Enough for two bytes each to fill a huge page, with less than an eighth left over. */
#define N_EVENTS 1100000
#define N_ADDED 3000
#define SETTLED "index.db" TG_INDEX_COLUMNS_SUFFIX TG_SETTLED_SUFFIX

typedef struct
{
  guint begin, end; /* An event a second. */
  guint n_subjects;
  gboolean is_numbered_first; /* By the source, whose numbers outrank its clock. */
} Delivery;

static const Delivery first = { 0, N_EVENTS, 300, FALSE };

static void
add (TgTrailBuilder *builder, Delivery delivery)
{
  g_autoptr (TgSource) source = tg_source_new ("a.csv", "", 0, "csv");

  tg_trail_builder_begin_source (builder, source);
  for (guint i = delivery.begin; i < delivery.end; i++)
    {
      const guint subject = i % delivery.n_subjects, value = i % 1009;
      const char subject_key[] = { (char) ('0' + subject % 50), (char) ('0' + subject / 50 % 50),
                                   (char) ('0' + subject / 2500) };
      const char value_text[] = { (char) ('0' + value % 50), (char) ('0' + value / 50) };
      const guint identity[] = { i, delivery.begin };
      TgEvent event = { .time = (TgTime) i * G_TIME_SPAN_SECOND,
                        .type = TG_EVENT_ITEM_VALUE_ENTERED,
                        .flags = TG_FLAG_DERIVE_OLD_VALUE | TG_FLAG_AUDIT_NUMBER,
                        .sequence = delivery.is_numbered_first ? 0 : i + 1,
                        .identity = { (const char *) identity, sizeof identity } };

      event.text[TG_COLUMN_SUBJECT] = (TgText){ subject_key, sizeof subject_key };
      event.text[TG_COLUMN_ITEM] = tg_text ("PULSE");
      event.text[TG_COLUMN_NEW_VALUE] = (TgText){ value_text, sizeof value_text };
      tg_trail_builder_add_event (builder, &event, &(TgLocation){ .line = i + 1 });
    }
}

static TgTrail *
deliver (const TgTrail *base, Delivery delivery, const char *stamp)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autofree char *next = tg_test_scratch_path ("next.db");
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (base);
  g_autoptr (TgTrail) built = NULL;
  TgTrail *saved;

  add (builder, delivery);
  built = tg_trail_builder_finish (builder);
  saved = tg_index_save (next, built, NULL, stamp, NULL);
  tg_index_move (saved, next, path);
  g_assert_false (tg_index_has_files (next));
  return saved;
}

/* 0 if there is no such file. */
static guint64
identify_settled (void)
{
  g_autofree char *path = tg_test_scratch_path (SETTLED);
  GStatBuf status;

  return g_stat (path, &status) == 0 ? status.st_ino : 0;
}

static void
assert_index_holds (const Delivery *deliveries, gsize count, const char *stamp)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autoptr (TgTrail) loaded = tg_index_load (path, stamp, NULL);
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgTrail) whole = NULL;
  TgTrailDifferences found;

  add (builder, first);
  for (gsize i = 0; i < count; i++)
    add (builder, deliveries[i]);
  whole = tg_trail_builder_finish (builder);
  found = tg_trail_count_differences (whole, loaded);
  g_assert_cmpuint (found.n_missing_events + found.n_extra_events + found.n_changed_events, ==, 0);
  g_assert_true (tg_index_has_true_orders (loaded));
}

/* The second reaches back a little. The third comes first in each history, and so changes old
 * values that were derived and have settled. */
static void
test_later_events (void)
{
  static const Delivery later[] = {
    { N_EVENTS, N_EVENTS + N_ADDED, 300, FALSE },
    { N_EVENTS - N_ADDED, N_EVENTS + N_ADDED, 301, FALSE },
    { N_EVENTS + N_ADDED, N_EVENTS + 2 * N_ADDED, 300, TRUE },
  };
  g_autoptr (TgTrail) trail = deliver (NULL, first, "first");
  g_autofree char *columns_path = tg_test_scratch_path ("index.db" TG_INDEX_COLUMNS_SUFFIX);
  const guint64 settled = identify_settled ();
  const guint64 size = tg_file_stamp_read (columns_path).size;

  g_assert_cmpuint (settled, !=, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (later); i++)
    {
      g_autoptr (TgTrail) base = trail;

      trail = deliver (base, later[i], "later");
      g_assert_cmpuint (identify_settled (), ==, settled);
      g_assert_cmpint (tg_file_stamp_read (columns_path).size < size + size / 8, ==,
                       !later[i].is_numbered_first);
    }
  g_assert_nonnull (tg_trail_get_text (trail, 0, TG_COLUMN_OLD_VALUE));
  assert_index_holds (later, G_N_ELEMENTS (later), "later");
}

static void
test_earlier_events (void)
{
  static const Delivery earlier = { 5, N_ADDED, 300, FALSE };
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autofree char *settled_path = tg_test_scratch_path (SETTLED);
  g_autofree char *kept_path = tg_test_scratch_path ("kept");
  g_autoptr (TgTrail) base = deliver (NULL, first, "first");
  g_autoptr (GError) error = NULL;

  g_assert_no_errno (g_rename (settled_path, kept_path));
  tg_trail_unref (deliver (base, earlier, "second"));
  assert_index_holds (&earlier, 1, "second");

  /* Beside another's settled file, the index is only out of date. */
  g_assert_no_errno (g_rename (kept_path, settled_path));
  g_assert_null (tg_index_load (path, "second", &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NOT_FOUND);

  tg_trail_unref (deliver (NULL, earlier, "small"));
  g_assert_cmpuint (identify_settled (), ==, 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/appending/later-events", test_later_events);
  g_test_add_func ("/appending/earlier-events", test_earlier_events);
  return g_test_run ();
}
