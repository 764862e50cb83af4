/* Parts are found through their relationships, as the format requires, and not by usual names. */
#include "import/binary/tg-xlsx-book.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"

typedef struct
{
  TgXlsxBook *book;
  char *folder;       /* Of the part whose relationships are being read, from "/". */
  GHashTable *parts;  /* Other than worksheets, by the last word of their type. */
  GHashTable *sheets; /* By id: a worksheet's part, or NULL for anything else. */
  GHashTable *codes;  /* Number formats by id. */
  gsize string_start;
} Loader;

static void
loader_clear (Loader *loader)
{
  g_free (loader->folder);
  g_hash_table_unref (loader->parts);
  g_hash_table_unref (loader->sheets);
  g_hash_table_unref (loader->codes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Loader, loader_clear)

static gboolean
has_room (TgXlsxPart *part, guint count, guint limit)
{
  if (count >= limit)
    tg_xlsx_part_fail (part, TG_ERROR_LIMIT,
                       _ ("The workbook has far more sheets or styles than a real one would."));
  return count < limit;
}

static void
start_relationship (TgXlsxPart *part, const char *name, gpointer user_data)
{
  Loader *loader = user_data;
  g_autofree char *id = tg_xlsx_part_dup (part, "Id");
  g_autofree char *type = tg_xlsx_part_dup (part, "Type");
  g_autofree char *target = tg_xlsx_part_dup (part, "Target");
  g_autofree char *path = NULL;
  gboolean is_sheet = FALSE;

  if (id == NULL || type == NULL || target == NULL
      || !has_room (part, g_hash_table_size (loader->sheets), 2 * TG_MAX_WORKBOOK_SHEETS))
    return;
  path = g_canonicalize_filename (g_strdelimit (target, "\\", '/'), loader->folder);
  is_sheet = g_str_has_suffix (type, "/worksheet");
  g_hash_table_insert (loader->sheets, g_steal_pointer (&id),
                       is_sheet ? g_strdup (path + 1) : NULL);
  if (!is_sheet)
    g_hash_table_insert (loader->parts, g_path_get_basename (type), g_strdup (path + 1));
}

/* Those of the part called @name, or with "" of the package. */
static gboolean
read_relationships (Loader *loader, const char *name, GError **error)
{
  static const TgXlsxHandler handler = { start_relationship, NULL };
  const char *slash = strrchr (name, '/');
  const char *base = slash != NULL ? slash + 1 : name;
  g_autofree char *part = g_strdup_printf ("%.*s_rels/%s.rels", (int) (base - name), name, base);

  g_free (loader->folder);
  loader->folder = g_strdup_printf ("/%.*s", (int) (base - name), name);
  return tg_xlsx_part_parse (&loader->book->package, part, &handler, loader, error);
}

static void
add_tab (Loader *loader, TgXlsxPart *part)
{
  g_autofree char *id = tg_xlsx_part_dup (part, "id");
  g_autofree char *state = tg_xlsx_part_dup (part, "state");
  gpointer target = NULL;
  TgXlsxTab tab;

  /* Old macro modules are listed with no id. */
  if (id == NULL || *id == '\0'
      || !has_room (part, loader->book->tabs->len, TG_MAX_WORKBOOK_SHEETS))
    return;
  if (!g_hash_table_lookup_extended (loader->sheets, id, NULL, &target))
    tg_xlsx_part_fail (part, TG_ERROR_MALFORMED, _ ("A sheet is listed, but is missing."));
  if (target == NULL)
    return;
  tab = (TgXlsxTab){ tg_xlsx_part_dup (part, "name"), g_strdup (target),
                     .is_hidden = state != NULL && !g_str_equal (state, "visible") };
  if (tab.name == NULL)
    tab.name = g_path_get_basename (target);
  g_array_append_val (loader->book->tabs, tab);
}

static void
start_in_workbook (TgXlsxPart *part, const char *name, gpointer user_data)
{
  Loader *loader = user_data;

  if (g_str_equal (name, "workbookPr") && tg_xlsx_part_is_in (part, "workbook"))
    loader->book->is_1904 = tg_xlsx_part_get_flag (part, "date1904");
  else if (g_str_equal (name, "sheet") && tg_xlsx_part_is_in (part, "sheets"))
    add_tab (loader, part);
}

static void
start_in_styles (TgXlsxPart *part, const char *name, gpointer user_data)
{
  Loader *loader = user_data;
  const guint id = tg_xlsx_part_get_number (part, "numFmtId", 0);
  const char *code = g_hash_table_lookup (loader->codes, GUINT_TO_POINTER (id));
  TgXlsxFormat format;

  if (!has_room (part, loader->book->formats->len + g_hash_table_size (loader->codes),
                 TG_MAX_WORKBOOK_STYLES))
    return;
  if (g_str_equal (name, "numFmt") && tg_xlsx_part_is_in (part, "numFmts"))
    g_hash_table_insert (loader->codes, GUINT_TO_POINTER (id),
                         tg_xlsx_part_dup (part, "formatCode"));
  if (!g_str_equal (name, "xf") || !tg_xlsx_part_is_in (part, "cellXfs"))
    return;
  if (code != NULL)
    tg_xlsx_format_init (&format, code);
  else
    tg_xlsx_format_init_built_in (&format, id);
  g_array_append_val (loader->book->formats, format);
}

TgXlsxString
tg_xlsx_book_end_string (const TgXlsxBook *self, TgXlsxPart *part, gsize start)
{
  if (self->text->len > G_MAXUINT32)
    tg_xlsx_part_fail (part, TG_ERROR_LIMIT, _ ("A sheet holds more than 4 GiB of text."));
  return (TgXlsxString){ (guint32) start, (guint32) (self->text->len - start) };
}

static void
end_in_strings (TgXlsxPart *part, const char *name, TgText text, gpointer user_data)
{
  Loader *loader = user_data;
  TgXlsxBook *book = loader->book;
  TgXlsxString string;

  tg_xlsx_part_add_run (part, name, text, book->text, loader->string_start);
  if (!g_str_equal (name, "si"))
    return;
  string = tg_xlsx_book_end_string (book, part, loader->string_start);
  g_array_append_val (book->strings, string);
  loader->string_start = book->text->len;
}

static gboolean
read_optional (Loader *loader, const char *type, const TgXlsxHandler *handler, GError **error)
{
  const char *part = g_hash_table_lookup (loader->parts, type);

  return part == NULL || tg_xlsx_part_parse (&loader->book->package, part, handler, loader, error);
}

static void
tab_clear (gpointer tab)
{
  g_free (((TgXlsxTab *) tab)->name);
  g_free (((TgXlsxTab *) tab)->part);
}

void
tg_xlsx_book_init_empty (TgXlsxBook *self, const TgInput *input, TgSink *sink)
{
  *self = (TgXlsxBook){
    .package = { input, sink, tg_expansion_allowance (g_bytes_get_size (input->bytes)) },
    .tabs = g_array_new (FALSE, FALSE, sizeof (TgXlsxTab)),
    .formats = g_array_new (FALSE, FALSE, sizeof (TgXlsxFormat)),
    .strings = g_array_new (FALSE, FALSE, sizeof (TgXlsxString)),
    .text = g_string_new (NULL),
  };
  g_array_set_clear_func (self->tabs, tab_clear);
  g_array_set_clear_func (self->formats, (GDestroyNotify) tg_xlsx_format_clear);
}

gboolean
tg_xlsx_book_init (TgXlsxBook *self, const TgInput *input, TgSink *sink, GError **error)
{
  static const TgXlsxHandler workbook = { start_in_workbook, NULL };
  static const TgXlsxHandler styles = { start_in_styles, NULL };
  static const TgXlsxHandler strings = { NULL, end_in_strings };
  g_auto (Loader) loader = {
    .book = self,
    .parts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
    .sheets = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
    .codes = g_hash_table_new_full (NULL, NULL, NULL, g_free),
  };
  g_autofree char *main_part = NULL;

  tg_xlsx_book_init_empty (self, input, sink);
  if (!read_relationships (&loader, "", error))
    return FALSE;
  main_part = g_strdup (g_hash_table_lookup (loader.parts, "officeDocument"));
  if (main_part == NULL)
    main_part = g_strdup ("xl/workbook.xml");
  return read_relationships (&loader, main_part, error)
         && tg_xlsx_part_parse (&self->package, main_part, &workbook, &loader, error)
         && read_optional (&loader, "styles", &styles, error)
         && read_optional (&loader, "sharedStrings", &strings, error);
}

void
tg_xlsx_book_clear (TgXlsxBook *self)
{
  g_array_unref (self->tabs);
  g_array_unref (self->formats);
  g_array_unref (self->strings);
  g_string_free (self->text, TRUE);
  g_clear_pointer (&self->records, g_bytes_unref);
}
