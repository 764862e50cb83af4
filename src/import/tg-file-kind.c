#include "import/tg-file-kind.h"

#include "core/tg-i18n.h"
#include "core/tg-system.h"
#include "import/tg-decode.h"

#define HEAD_BYTES 4096

#define ZIP "PK\x03\x04"
#define COMPOUND_FILE "\xD0\xCF\x11\xE0"
#define SAS_CATALOGUE "\xC2\xEA\x81\x63"

static const char pdf[] =
    N_ ("This is a PDF document, which cannot be analysed. If it shows an audit trail, ask for the "
        "trail as data: ODM XML, CSV, xlsx or SAS XPT.");
static const char document[] =
    N_ ("This is a Word file or a similar document, which cannot be analysed. If it shows an audit "
        "trail, ask for the trail as data: ODM XML, CSV, xlsx or SAS XPT.");
static const char image[] =
    N_ ("This is an image, which cannot be analysed. If it shows an audit trail, ask for the trail "
        "as data: ODM XML, CSV, xlsx or SAS XPT.");
static const char web_page[] =
    N_ ("This is a web page (HTML). If it shows a table, open it in a spreadsheet program and save "
        "it as xlsx.");
static const char cport[] =
    N_ ("This file was written by SAS's PROC CPORT, which only SAS can read. Ask for a transport "
        "file from the XPORT engine, or for sas7bdat.");
static const char r_data[] = N_ (
    "This is R's own format (RData or RDS). Load it in R, and save each table with write.csv().");
static const char access_database[] =
    N_ ("This is a Microsoft Access database. Export its tables as CSV or xlsx.");
static const char columnar[] =
    N_ ("This is a Parquet or Arrow (Feather) table. Ask for it as CSV.");
static const char spss[] = N_ ("This is an SPSS dataset. Ask for it as CSV or SAS XPT.");
static const char encrypted[] =
    N_ ("This file is encrypted with PGP, OpenSSL or age. Decrypt it, and import the result.");
static const char other_archive[] =
    N_ ("This is a RAR or CAB archive. Unpack it, and import the folder.");

static const struct
{
  gsize offset;
  const char *magic;
  const char *mention; /* What the file must hold too, or NULL. */
  const char *explanation;
} kinds[] = {
  { 0, "%PDF-", NULL, pdf },
  { 0, ZIP, "word/document", document },
  { 0, ZIP, "ppt/presentation", document },
  { 0, ZIP, "opendocument.text", document },
  { 0, COMPOUND_FILE, NULL, document },
  { 0, "{\\rtf", NULL, document },
  { 0, "\x89PNG", NULL, image },
  { 0, "\xFF\xD8\xFF", NULL, image },
  { 0, "GIF8", NULL, image },
  { 0, "II*", NULL, image },
  { 0, "MM", "*", image },
  { 0, "BM", "(", image },
  { 8, "WEBP", NULL, image },
  { 4, "ftyphei", NULL, image },
  { 128, "DICM", NULL, image },
  { 0, "**COMPRESSED**", NULL, cport },
  { 0, "LIB CONTROL", NULL, cport },
  { 12, SAS_CATALOGUE, NULL,
    N_ ("This is a SAS catalogue of formats, which holds no data. Coded values stay codes.") },
  { 0, "RDX2\n", NULL, r_data },
  { 0, "RDX3\n", NULL, r_data },
  { 0, "RDA2\n", NULL, r_data },
  { 0, "RDA3\n", NULL, r_data },
  { 0, "X\n", "\x04", r_data },
  { 4, "Standard Jet DB", NULL, access_database },
  { 4, "Standard ACE DB", NULL, access_database },
  { 0, "SQLite format 3", NULL, N_ ("This is a SQLite database. Export its tables as CSV.") },
  { 0, "PGDMP", NULL, N_ ("This is a PostgreSQL dump. Restore it, and export its tables as CSV.") },
  { 0, "PAR1", NULL, columnar },
  { 0, "ARROW1", NULL, columnar },
  { 0, "$FL2", NULL, spss },
  { 0, "$FL3", NULL, spss },
  { 0, "<stata_dta>", NULL, N_ ("This is a Stata dataset. Ask for it as CSV or SAS XPT.") },
  { 0, "-----BEGIN PGP MESSAGE", NULL, encrypted },
  { 0, "Salted__", NULL, encrypted },
  { 0, "age-encryption.org/", NULL, encrypted },
  { 0, "Rar!\x1A\x07", NULL, other_archive },
  { 0, "MSCF", NULL, other_archive },
  { 0, "MZ", NULL,
    N_ ("This is a Windows program, perhaps a self-extracting archive. Unpack it with 7-Zip, and "
        "import the folder.") },
};

static gboolean
has_zero_byte (GBytes *bytes)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (bytes, &size);

  return size > 0 && memchr (data, '\0', MIN (size, HEAD_BYTES)) != NULL;
}

/* Text may start with any few letters, so a short signature counts only in a binary file. */
static const char *
find_by_signature (GBytes *bytes)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (bytes, &size);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      const gsize length = strlen (kinds[i].magic);
      const char *mention = kinds[i].mention;

      if (tg_bytes_have_magic (bytes, kinds[i].offset, kinds[i].magic)
          && (length > 4 || has_zero_byte (bytes))
          && (mention == NULL || tg_bytes_find (data, size, mention, strlen (mention)) != NULL))
        return kinds[i].explanation;
    }
  return NULL;
}

const char *
tg_file_kind_explain (GBytes *bytes)
{
  const char *explanation = find_by_signature (bytes);
  g_autofree char *head = explanation == NULL ? tg_decode_dup_head (bytes) : NULL;

  if (explanation != NULL)
    return _ (explanation);
  if (g_str_has_prefix (head, "%PDF-"))
    return _ (pdf);
  if (g_regex_match_simple ("^(<[?!][^>]*>\\s*)*<(!doctype html|html|table)", head,
                            G_REGEX_CASELESS, 0))
    return _ (web_page);
  if (g_regex_match_simple ("^/\\* Source system: secuTrial", head, G_REGEX_MULTILINE, 0))
    return _ ("This is the program of secuTrial's SAS export, whose .dat files only SAS can read. "
              "Ask for the export as CSV, with the audit trail.");
  return NULL;
}

gboolean
tg_file_kind_is_binary (GBytes *bytes)
{
  return has_zero_byte (bytes) && find_by_signature (bytes) != NULL;
}
