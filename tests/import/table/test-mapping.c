/* Mapping files, and what is proposed for a table that has none. */
#include "import/import-support.h"

#include "core/tg-error.h"
#include "import/table/tg-mapping-proposal.h"

#define FOREIGN                                                                                    \
  "kiedy;kto;osoba;pole;czyn;bylo;jest\n"                                                          \
  "01.02.2024 10:00;crc@site.example;7;HR;Dodano;;70\n"                                            \
  "02.02.2024 10:00;crc@site.example;7;HR;Zmieniono;70;72\n"                                       \
  "03.02.2024 10:00;crc@site.example;7;;Wejście;;\n"

#define FOREIGN_MAPPING                                                                            \
  "[table]\ntimezone = Europe/Warsaw\ndate_order = dmy\n"                                          \
  "[columns]\ntimestamp = kiedy\nuser = kto\nsubject = osoba\nitem = pole\ntype = czyn\n"          \
  "old_value = bylo\nnew_value = jest\n[values]\nsite = PL1\n"                                     \
  "[actions]\nWejście = USER_LOGIN; FAILURE\nZm* = ITEM_VALUE_MODIFIED\n"

static TgTrail *
read_mapped (const char *csv, const char *mapping)
{
  g_autoptr (GError) error = NULL;
  g_auto (TgImportOptions) options = { .mapping = tg_mapping_parse (mapping, "m.ini", &error) };
  g_autoptr (GBytes) bytes = g_bytes_new (csv, strlen (csv));
  TgTrail *trail;

  g_assert_no_error (error);
  options.aliases = options.mapping->aliases;
  trail = import_try_read ("folder/audit.csv", NULL, bytes, &options, &error);
  g_assert_no_error (error);
  return trail;
}

static void
test_own_mapping (void)
{
  g_autoptr (TgTrail) trail = read_mapped (FOREIGN, FOREIGN_MAPPING);

  assert_listing (import_list_events (trail, "timestamp,site,subject,type,new_value,outcome"),
                  "2024-02-01T09:00:00Z|PL1|7|ITEM_VALUE_ENTERED|70|-\n"
                  "2024-02-02T09:00:00Z|PL1|7|ITEM_VALUE_MODIFIED|72|-\n"
                  "2024-02-03T09:00:00Z|PL1|7|USER_LOGIN|-|FAILURE\n");
}

static void
test_corrections (void)
{
  static const char csv[] = "timestamp,subject,user,role\n1893456000,x-1,CRC,Monitor\n";
  static const char *const cases[][2] = {
    { "[columns]\nrole =\n", "2030-01-01T00:00:00Z|x-1|CRC|-|role: Monitor\n" },
    { "[columns]\nuser = role\nrole = column 3\n", "2030-01-01T00:00:00Z|x-1|Monitor|CRC|-\n" },
    { "[table]\nepoch = 1960\n", "2020-01-01T00:00:00Z|x-1|CRC|Monitor|-\n" },
    { "[table]\nfiles = other*.csv\nepoch = 1960\n", "2030-01-01T00:00:00Z|x-1|CRC|Monitor|-\n" },
    { "[table]\nkind = dataset\n", "" },
    { "[subjects]\nx-1 = 01\n01 = 1\n[users]\nCRC = crc\ncrc = CRC\n",
      "2030-01-01T00:00:00Z|1|CRC|Monitor|subject as written: x-1\n" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (TgTrail) trail = read_mapped (csv, cases[i][0]);

      assert_listing (import_list_events (trail, "timestamp,subject,user,role,details"),
                      cases[i][1]);
    }
}

static void
test_ids_outlast_mappings (void)
{
  g_autoptr (TgTrail) right = read_mapped (FOREIGN, FOREIGN_MAPPING);
  g_autoptr (TgTrail) wrong = read_mapped (
      FOREIGN, "[table]\ndate_order = mdy\n[columns]\ntimestamp = kiedy\nuser = osoba\n");
  g_autofree char *ids = import_list_events (right, "id");

  assert_listing (import_list_events (wrong, "id"), ids);
}

static void
test_faults (void)
{
  static const char *const cases[][2] = {
    { "user = kto\n", "line 1: The line cannot be read" },
    { "[columns]\n\nkto = user\n", "line 3: Trailglass has no column “kto”" },
    { "[colums]\n", "line 1: A mapping has no section" },
    { "[table]\ntimezone = Berlin\n", "line 2: “Berlin” is not a time zone" },
    { "[table]\ndate_order = ydm\n", "one of: dmy, mdy, ymd" },
    { "[table]\nkind = trail\n", "not a kind of table" },
    { "[table]\nzone = UTC\n", "no setting “zone”" },
    { "[actions]\nEdit = CHANGED\n", "“CHANGED” is not a type of event" },
    { "[users]\na = \"b\n", "line 2" },
    { "[mapping]\nversion = 2\n", "update Trailglass" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (tg_mapping_parse (cases[i][0], "m.ini", &error));
      g_assert_error (error, TG_ERROR, TG_ERROR_INVALID);
      tg_assert_contains (error->message, cases[i][1]);
    }
}

static void
test_text_round_trip (void)
{
  static const char *const words[] = { "a = b", "[x]", "#1", "\"q\"", "semi;colon", " edge ", "é" };
  g_autoptr (TgMapping) mapping = tg_mapping_parse (FOREIGN_MAPPING, "m.ini", NULL);
  g_autoptr (TgMapping) again = NULL;
  g_autofree char *text = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    tg_aliases_set (mapping->aliases, TG_COLUMN_USER, words[i], "\"; key");
  text = tg_mapping_dup_text (mapping);
  again = tg_mapping_parse (text, "m.ini", NULL);
  assert_listing (tg_mapping_dup_text (again), text);
  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    g_assert_cmpstr (tg_aliases_resolve (again->aliases, TG_COLUMN_USER, tg_text (words[i])), ==,
                     "\"; key");
}

static char *
propose (const char *csv)
{
  static const TgImportOptions options = { .date_order = TG_DATE_ORDER_DMY };
  g_autoptr (GBytes) bytes = g_bytes_new (csv, strlen (csv));
  g_autoptr (GPtrArray) samples = tg_table_samples_read (
      &(TgInput){ .path = "a.csv", .bytes = bytes, .options = &options }, NULL);

  return tg_mapping_proposals_dup_text (samples, &options);
}

static void
test_proposal_by_content (void)
{
  g_autoptr (TgTrail) unmapped = import_read_text ("audit.csv", FOREIGN);
  g_autofree char *proposal = propose (FOREIGN);
  g_autoptr (TgTrail) mapped = read_mapped (FOREIGN, proposal);

  g_assert_cmpuint (tg_trail_get_n_rows (unmapped), ==, 0);
  g_assert_true (tg_source_wants_mapping (tg_trail_get_source (unmapped, 0)));
  tg_assert_contains (proposal, "# Kept as a detail: pole\n");
  tg_assert_contains (proposal, "[columns]\ntimestamp = kiedy\nuser = kto\nold_value = bylo\n"
                                "new_value = jest\n");
  g_assert_cmpuint (tg_trail_get_n_rows (mapped), ==, 3);
}

static void
test_proposal_by_name (void)
{
  static const char csv[] = "Day,Clock,PatRef,Var_Name_Field,PrevVal_Txt,CurrVal_Txt,UsrLogin,Op\n"
                            "2024-03-01,10:30,7,HR,70,72,crc,Update\n";
  g_autofree char *proposal = propose (csv);
  g_autoptr (TgTrail) trail = read_mapped (csv, proposal);

  assert_listing (import_list_events (trail, "timestamp,item,old_value,new_value,user,type"),
                  "2024-03-01T10:30:00Z|HR|70|72|crc|ITEM_VALUE_MODIFIED\n");
}

static void
test_doubts (void)
{
  static const char *const plain[] = {
    "DOMAIN,USUBJID,LBDTC,LBUSER,LBPARAM\nLB,1,2024-03-01T10:00,a,b\n",
    "subject,taken,pulse\n1,2024-03-01 10:00,70\n",
    "timestamp,user,action,ward\n2024-03-01 10:00,a,Login,B\n",
  };
  g_autoptr (TgTrail) trail =
      import_read_text ("a.csv", "timestamp,user,item,prevtext,new_value\n2024-03-01,a,HR,1,2\n");
  g_autofree char *notes = import_list_notes (trail);
  g_autoptr (TgTrail) itemless =
      import_read_text ("a.csv", "timestamp,user,new_value\n2024-03-01,a,2\n");

  g_assert_true (tg_source_wants_mapping (tg_trail_get_source (itemless, 0)));
  tg_assert_contains (notes, "“prevtext” may be the old_value");
  g_assert_true (tg_source_wants_mapping (tg_trail_get_source (trail, 0)));
  for (gsize i = 0; i < G_N_ELEMENTS (plain); i++)
    {
      g_autoptr (TgTrail) other = import_read_text ("a.csv", plain[i]);

      g_assert_false (tg_source_wants_mapping (tg_trail_get_source (other, 0)));
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/mapping/own", test_own_mapping);
  g_test_add_func ("/import/mapping/corrections", test_corrections);
  g_test_add_func ("/import/mapping/ids-outlast-mappings", test_ids_outlast_mappings);
  g_test_add_func ("/import/mapping/faults", test_faults);
  g_test_add_func ("/import/mapping/text-round-trip", test_text_round_trip);
  g_test_add_func ("/import/mapping/proposal-by-content", test_proposal_by_content);
  g_test_add_func ("/import/mapping/proposal-by-name", test_proposal_by_name);
  g_test_add_func ("/import/mapping/doubts", test_doubts);
  return g_test_run ();
}
