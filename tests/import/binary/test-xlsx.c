/* Workbooks put together from their XML, to reach what no one writer produces. */
#include "import/binary/tg-xlsx-format.h"
#include "import/binary/tg-xlsx-reader.h"
#include "import/container-support.h"
#include "import/package/package-support.h"

#define RELATIONSHIP(id, type, target)                                                             \
  "<Relationship Id='" id "' Type='http://example.org/" type "' Target='" target "'/>"
#define SHEET(rows) "<worksheet><sheetData>" rows "</sheetData></worksheet>"
#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define HEADER "<row>" TEXT ("A") TEXT ("B") TEXT ("C") "</row>"

static const char workbook[] =
    "<workbook xmlns:r='r'><workbookPr date1904='true'/><sheets><sheet name='Log' r:id='1'/>"
    "<sheet name='Chart' r:id='5'/><sheet name='Old' state='veryHidden' "
    "r:id='2'/></sheets></workbook>";
static const char relationships[] =
    "<Relationships>" RELATIONSHIP ("1", "worksheet", "sheets/one.xml")
        RELATIONSHIP ("2", "worksheet", "/xl/sheets/TWO.xml")
            RELATIONSHIP ("3", "styles", "../xl/s.xml") RELATIONSHIP ("4", "sharedStrings", "t.xml")
                RELATIONSHIP ("5", "chartsheet", "chart.xml") "</Relationships>";
static const char styles[] =
    "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='&quot;S&quot;000'/>"
    "<numFmt numFmtId='165' formatCode='&quot;S&quot;0'/></numFmts>"
    "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>"
    "<cellXfs><xf/><xf numFmtId='22'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs>"
    "<dxfs><dxf><numFmt numFmtId='164' formatCode='d'/></dxf></dxfs></styleSheet>";
static const char strings[] =
    "<x:sst xmlns:x='x'><x:si><x:t> a_x000D_&amp;_x005F_x0041_ _x0000_</x:t></x:si><x:si/>"
    "<x:si>\n<x:r><x:rPr><x:b/></x:rPr><x:t>ri</x:t></x:r>\n<x:r><x:t>ch</x:t></x:r>"
    "<x:rPh><x:t>reading</x:t></x:rPh></x:si></x:sst>";

static GBytes *
build_book (const char *first, const char *second)
{
  const Member members[] = {
    { "[Content_Types].xml", .text = "<Types/>" },
    { "_rels/.rels", .text = "<Relationships>" RELATIONSHIP (
                         "1", "officeDocument", "xl/workbook.xml") "</Relationships>" },
    { "xl/workbook.xml", .text = workbook },
    { "xl/_rels/workbook.xml.rels", .text = relationships },
    { "xl/s.xml", .text = styles },
    { "xl/t.xml", .text = strings },
    { "xl/sheets/one.xml", .text = first },
    { second != NULL ? "xl/sheets/two.xml" : NULL, .text = second },
    { 0 },
  };

  return pack (&zip_packing, members);
}

static void
test_cells (void)
{
  g_autoptr (GBytes) bytes = build_book (
      SHEET (
          HEADER
          "<row><c t='s'><v>0</v></c><c t='s'><v>1</v></c><c t='s'><v>2</v></c></row>"
          "<row r='7' hidden='1'><c r='B7' s='2'><v>7</v></c><c r='XFD7' s='1'/></row>"
          "<row><c s='1'><v>43890.5</v></c><c t='b'><v>1</v></c><c t='e'><v>#N/A</v></c></row>"
          "<row><c><f>0.1+0.2</f><v>0.30000000000000004</v></c><c t='str'><f>A1</f><v>001</v></c>"
          "<c><f>NOW()</f><v/></c></row>"
          "<row><c t='d'><v>2024-03-01T10:00:00</v></c></row><row><c s='1'/></row>"),
      SHEET ("<row><c s='1'/></row>"));
  g_autoptr (TgTrail) trail = import_try_read ("book.csv", NULL, bytes, NULL, NULL);

  g_assert_cmpuint (tg_trail_get_n_datasets (trail), ==, 1);
  assert_listing (import_list_rows (trail, "Log", "A,B,C"), " a\r&_x0041_ _x0000_||rich\n"
                                                            "|S007|\n"
                                                            "2024-03-01T12:00:00|TRUE|#N/A\n"
                                                            "0.3|001|\n"
                                                            "2024-03-01T10:00:00||\n");
  g_assert_cmpuint (tg_dataset_get_line (tg_trail_get_dataset (trail, 0), 1), ==, 7);
  assert_noted (trail, "hidden rows or columns");
  assert_noted (trail, "no saved result");
}

static void
test_events_on_a_hidden_sheet (void)
{
  g_autoptr (GBytes) bytes = build_book (
      SHEET ("<row>" TEXT ("Cover") "</row>"),
      "<worksheet><sheetData><row r='2'><c r='Y2'/>" TEXT (
          "Audit report") "</row>"
                          "<row r='4'><c r='Y4'/>" TEXT ("timestamp") TEXT ("user") TEXT (
                              "reason") "</row>"
                                        "<row><c r='Z5' s='1'><v>43890.5</v></c>" TEXT (
                                            "crc1") "</row>"
                                                    "<row><c r='Z6' s='1'><v>43891</v></c>" TEXT (
                                                        "crc2") "</row>"
                                                                "</"
                                                                "sheetData><mergeCells><mergeCell "
                                                                "ref='AB5:AB6'/></mergeCells></"
                                                                "worksheet>");
  g_autoptr (TgTrail) trail = import_try_read ("book.xlsx", NULL, bytes, NULL, NULL);

  assert_listing (import_list_events (trail, "timestamp,user"),
                  "2024-03-01T12:00:00Z|crc1\n2024-03-02T00:00:00Z|crc2\n");
  assert_listing (import_quote (trail, 0, bytes), "Old!Z5 = 2024-03-01T12:00:00\nOld!AA5 = crc1\n");
  assert_noted (trail, "“Old” is hidden");
  assert_noted (trail, "merged across rows");
}

/* An id comes from the cells as the first release gave them, which the CSV has. */
static void
test_ids_outlast_better_cells (void)
{
  g_autoptr (GBytes) bytes = build_book (
      SHEET ("<row>" TEXT ("timestamp") TEXT ("subject")
                 TEXT ("new_value") "</row>"
                                    "<row><c><v>43890.5</v></c><c s='3'><v>7</v></c>" TEXT (
                                        "ok _xD83D__xDE00_") "</row>"),
      SHEET (""));
  g_autoptr (TgTrail) trail = import_try_read ("book.xlsx", NULL, bytes, NULL, NULL);
  g_autoptr (TgTrail) released =
      import_read_text ("audit.csv", "timestamp,subject,new_value\n43890.5,7,ok _xD83D__xDE00_\n");
  g_autofree char *id = import_list_events (released, "id");

  assert_listing (import_list_events (trail, "timestamp,subject,new_value"),
                  "2024-03-01T12:00:00Z|S7|ok 😀\n");
  assert_listing (import_list_events (trail, "id"), id);
}

static void
test_formats (void)
{
  static const char *const cases[][3] = {
    { "General", "1.1000000000000001", "1.1" },
    { "General", "1.0000000000000001E-5", "0.00001" },
    { "General", "1.7093E+15", "1709300000000000" },
    { "General", "12345678901234567", "12345678901234567" },
    { "General", "-1E-30", "-1E-30" },
    { "General\" days\"", "3", "3" },
    { "000", "7", "007" },
    { "000", "1234", "1234" },
    { "000", "-7.5", "-007.5" },
    { "00\\-000", "1002", "01-002" },
    { "#,##0.00;[Red]\\(0.00\\)", "-1234.5", "-1234.50" },
    { "0.0", "1.234", "1.234" },
    { "0.0_d", "2", "2.0" },
    { "0%", "0.07", "7%" },
    { "0.00E+00", "1500", "1500" },
    { "[Red][$-409]0", "5", "5" },
    { "yyyy-mm-dd", "45352", "2024-03-01" },
    { "mmm", "45352.25", "2024-03-01T06:00:00" },
    { "d/m/yy h:mm", "45352.416666666664", "2024-03-01T10:00:00" },
    { "d/m/yy h:mm", "45352.416667", "2024-03-01T10:00:00" },
    { "d/m/yy h:mm", "45352.999999999", "2024-03-02T00:00:00" },
    { "h:mm:ss.000", "45352.416668090278", "2024-03-01T10:00:00.123" },
    { "h:mm AM/PM", "0.75", "18:00:00" },
    { "[h]:mm", "1.5", "36:00:00" },
    { "d", "59", "1900-02-28" },
    { "d", "60", "60" },
    { "d", "61", "1900-03-01" },
    { "d", "0", "0" },
    { "d", "-1", "-1" },
    { "d", "20240301", "20240301" },
    { "d", "NaN", "NaN" },
    { "\"S\"0", "7", "S7" },
    { "\\SGeneral", "7", "S7" },
    { "0\" kg\"", "70", "70" },
    { "#,##0.00 USD", "1234.5", "1234.50" },
    { "0 days", "12", "12" },
    { "[$€-407] #,##0.00;(#,##0.00);-", "-3", "-3.00" },
    { "\"Yes\";;\"No\"", "2", "2" },
    { "[<100]00;000-000", "1002", "001-002" },
    { "[$-411]ggge\"年\"", "45352", "2024-03-01" },
    { "[$-F400]h:mm:ss\\ AM/PM", "0.4375", "10:30:00" },
    { "上午/下午h\"时\"mm\"分\"", "0.75", "18:00:00" },
    { "ว/ด/ปปปป", "45352", "2024-03-01" },
    { "[mm]:ss.0", "0.0625", "01:30:00" },
    { "[h]:mm", "-0.0625", "-01:30:00" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GString) text = g_string_new (NULL);
      TgXlsxFormat format;

      tg_xlsx_format_init (&format, cases[i][0]);
      tg_xlsx_format_append (&format, tg_text (cases[i][1]), FALSE, text);
      tg_xlsx_format_clear (&format);
      g_assert_cmpstr (text->str, ==, cases[i][2]);
    }
}

static void
assert_sheet_refused (const char *sheet, TgError code, const char *words)
{
  g_autoptr (GBytes) bytes = build_book (sheet, NULL);

  assert_refused (bytes, code, words);
}

static void
test_damage (void)
{
  static const char *const cases[][2] = {
    { SHEET (HEADER), "xl/sheets/TWO.xml: This part of the workbook is missing" },
    { "<worksheet><sheetData>" HEADER, "damaged or cut short" },
    { "", "damaged or cut short" },
    { "<!DOCTYPE w [<!ENTITY e 'x'>]>" SHEET (HEADER), "DTD" },
    { SHEET (HEADER "<row r='1'/>"), "row is out of order" },
    { SHEET ("<row><c r='B1'/><c r='B1'/></row>"), "cell is out of order" },
    { SHEET ("<row><c r='ZZZZZZZZ1'/></row>"), "off the sheet" },
    { SHEET ("<row><c t='s'><v>3</v></c></row>"), "In row 1: A cell's text is missing" },
    { SHEET ("<row><c s='4'><v>3</v></c></row>"), "format is missing" },
    { SHEET ("<row><c><v>1</v><v>2</v></c></row>"), "two values" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_sheet_refused (cases[i][0], TG_ERROR_MALFORMED, cases[i][1]);
}

static void
test_limits (void)
{
  g_autofree char *deep = dup_repeated ("", "<a>", TG_MAX_NESTING_DEPTH + 1, "");
  g_autofree char *long_cell =
      dup_repeated ("<worksheet><t>", "12345678", TG_MAX_CELL_BYTES / 8, "9</t>");
  g_autofree char *sparse =
      dup_repeated ("<worksheet><sheetData>", "<row><c><v>1</v></c></row>", 5000,
                    "<row><c r='XFD1'><v>1</v></c></row></sheetData></worksheet>");

  assert_sheet_refused (deep, TG_ERROR_LIMIT, "nested");
  assert_sheet_refused (long_cell, TG_ERROR_LIMIT, "far longer");
  assert_sheet_refused (sparse, TG_ERROR_LIMIT, "5001 rows and 16384 columns");
}

static void
test_other_spreadsheets (void)
{
  static const char xls[] = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1W\0o\0r\0k\0b\0o\0o\0k\0";
  static const char encrypted[] = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
                                  "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e\0";
  const struct
  {
    GBytes *bytes;
    const char *words;
  } cases[] = {
    { g_bytes_new_static (xls, sizeof xls), "(.xls)" },
    { g_bytes_new_static (encrypted, sizeof encrypted), "encrypted" },
    { g_bytes_new_static ("<table>", 7), "web page" },
    { pack (&zip_packing, (Member[]){ { "xl/workbook.bin", .text = "x" }, { 0 } }), "(.xlsb)" },
    { pack (&zip_packing,
            (Member[]){ { "mimetype", .text = "application/vnd.oasis.opendocument.spreadsheet" },
                        { 0 } }),
      "OpenDocument" },
  };
  g_autoptr (GBytes) letter = g_bytes_new_static (xls, 12);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      tg_assert_contains (
          tg_spreadsheet_get_advice (&(TgInput){ .path = "a.xls", .bytes = cases[i].bytes }),
          cases[i].words);
      g_bytes_unref (cases[i].bytes);
    }
  g_assert_null (tg_spreadsheet_get_advice (&(TgInput){ .path = "a.doc", .bytes = letter }));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/xlsx/cells", test_cells);
  g_test_add_func ("/import/xlsx/events-on-a-hidden-sheet", test_events_on_a_hidden_sheet);
  g_test_add_func ("/import/xlsx/formats", test_formats);
  g_test_add_func ("/import/xlsx/damage", test_damage);
  g_test_add_func ("/import/xlsx/limits", test_limits);
  g_test_add_func ("/import/xlsx/other-spreadsheets", test_other_spreadsheets);
  g_test_add_func ("/import/xlsx/ids-outlast-better-cells", test_ids_outlast_better_cells);
  return g_test_run ();
}
