/* md4c parses the Markdown. A link that leads out of the manual becomes plain text. */
#include "app/dialogs/manual/tg-manual.h"

#include <md4c.h>

typedef struct
{
  TgManualPage *page;
  TgManualBlock *block; /* NULL between blocks. */
  GArray *lists;        /* For each open list its next number, or 0 if it has bullets. */
  char *bullet;         /* For the next paragraph. */
  gboolean is_in_link;
} Parser;

static TgManualBlock *
begin_block (Parser *parser, TgManualBlockKind kind)
{
  TgManualBlock *block = g_new (TgManualBlock, 1);

  *block = (TgManualBlock){ .kind = kind,
                            .level = parser->lists->len,
                            .key = g_steal_pointer (&parser->bullet),
                            .cells = g_ptr_array_new (),
                            .text = g_string_new (NULL) };
  if (kind != TG_MANUAL_TABLE)
    g_ptr_array_add (block->cells, g_string_new (NULL));
  g_ptr_array_add (parser->page->blocks, block);
  return parser->block = block;
}

/* Paragraphs begin here, since md4c announces none for the items of a tight list. */
static GString *
get_cell (Parser *parser)
{
  if (parser->block == NULL)
    begin_block (parser, TG_MANUAL_PARAGRAPH);
  return parser->block->cells->pdata[parser->block->cells->len - 1];
}

static void
begin_item (Parser *parser)
{
  guint *number = &g_array_index (parser->lists, guint, parser->lists->len - 1);

  g_free (parser->bullet);
  parser->bullet = *number == 0 ? g_strdup ("•") : g_strdup_printf ("%u.", (*number)++);
}

static int
enter_block (MD_BLOCKTYPE type, void *detail, void *data)
{
  Parser *parser = data;

  if (type == MD_BLOCK_H)
    begin_block (parser, TG_MANUAL_HEADING)->level = ((MD_BLOCK_H_DETAIL *) detail)->level;
  else if (type == MD_BLOCK_CODE)
    begin_block (parser, TG_MANUAL_CODE);
  else if (type == MD_BLOCK_TABLE)
    begin_block (parser, TG_MANUAL_TABLE)->n_columns =
        ((MD_BLOCK_TABLE_DETAIL *) detail)->col_count;
  else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD)
    {
      g_ptr_array_add (parser->block->cells, g_string_new (NULL));
      g_string_append_c (parser->block->text, ' ');
    }
  else if (type == MD_BLOCK_LI)
    begin_item (parser);
  else if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
    {
      const guint first = type == MD_BLOCK_OL ? ((MD_BLOCK_OL_DETAIL *) detail)->start : 0;

      g_array_append_val (parser->lists, first);
      parser->block = NULL;
    }
  return 0;
}

/* As code hosts make them, so that one link serves both there and here. */
static char *
dup_anchor (const char *heading)
{
  GString *anchor = g_string_new (NULL);

  for (const char *at = heading; *at != '\0'; at = g_utf8_next_char (at))
    if (g_unichar_isalnum (g_utf8_get_char (at)) || strchr (" -_", *at) != NULL)
      g_string_append_unichar (anchor, *at == ' ' ? '-' : g_unichar_tolower (g_utf8_get_char (at)));
  return g_string_free (anchor, FALSE);
}

static int
leave_block (MD_BLOCKTYPE type, void *detail, void *data)
{
  Parser *parser = data;

  if (type == MD_BLOCK_H)
    parser->block->key = dup_anchor (parser->block->text->str);
  if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
    g_array_set_size (parser->lists, parser->lists->len - 1);
  if (parser->block != NULL && (parser->block->kind != TG_MANUAL_TABLE || type == MD_BLOCK_TABLE))
    parser->block = NULL;
  return 0;
}

static void
begin_link (Parser *parser, const MD_ATTRIBUTE *href)
{
  g_autofree char *target = g_strndup (href->text, href->size);
  g_autofree char *address = g_strconcat (*target == '#' ? parser->page->name : "", target, NULL);
  g_autofree char *tag = g_markup_printf_escaped ("<a href=\"%s\">", address);

  parser->is_in_link = strchr (address, '/') == NULL;
  if (!parser->is_in_link)
    return;
  g_string_append (get_cell (parser), tag);
  g_ptr_array_add (parser->page->links, g_steal_pointer (&address));
}

static const char *
get_tag (MD_SPANTYPE type)
{
  return type == MD_SPAN_EM ? "i" : type == MD_SPAN_STRONG ? "b" : "tt";
}

static int
enter_span (MD_SPANTYPE type, void *detail, void *data)
{
  if (type == MD_SPAN_A)
    begin_link (data, &((MD_SPAN_A_DETAIL *) detail)->href);
  else if (type == MD_SPAN_IMG)
    {
      const MD_ATTRIBUTE *file = &((MD_SPAN_IMG_DETAIL *) detail)->src;
      TgManualBlock *block = begin_block (data, TG_MANUAL_PICTURE);

      g_free (block->key);
      block->key = g_strndup (file->text, file->size);
    }
  else
    g_string_append_printf (get_cell (data), "<%s>", get_tag (type));
  return 0;
}

static int
leave_span (MD_SPANTYPE type, void *detail, void *data)
{
  Parser *parser = data;

  if (type == MD_SPAN_IMG)
    parser->block = NULL;
  else if (type != MD_SPAN_A || parser->is_in_link)
    g_string_append_printf (get_cell (parser), "</%s>", type == MD_SPAN_A ? "a" : get_tag (type));
  return 0;
}

static int
add_text (MD_TEXTTYPE type, const MD_CHAR *characters, MD_SIZE length, void *data)
{
  Parser *parser = data;
  g_autofree char *text = type == MD_TEXT_SOFTBR ? g_strdup (" ") : g_strndup (characters, length);
  g_autofree char *markup = g_markup_escape_text (text, -1);

  if (type == MD_TEXT_HTML)
    return 0;
  g_string_append (get_cell (parser), markup);
  g_string_append (parser->block->text, text);
  return 0;
}

static TgManualPage *
read_page (const char *name)
{
  static const MD_PARSER callbacks = { .flags = MD_FLAG_TABLES | MD_FLAG_NOHTMLSPANS,
                                       .enter_block = enter_block,
                                       .leave_block = leave_block,
                                       .enter_span = enter_span,
                                       .leave_span = leave_span,
                                       .text = add_text };
  g_autofree char *path = g_strconcat (TG_MANUAL_RESOURCES, name, NULL);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  g_autoptr (GArray) lists = g_array_new (FALSE, FALSE, sizeof (guint));
  Parser parser = { .lists = lists };

  if (bytes == NULL || !g_str_has_suffix (name, ".md"))
    return NULL;
  parser.page = g_new (TgManualPage, 1);
  *parser.page = (TgManualPage){ g_strdup (name), g_ptr_array_new (), g_ptr_array_new () };
  md_parse (g_bytes_get_data (bytes, NULL), (MD_SIZE) g_bytes_get_size (bytes), &callbacks,
            &parser);
  g_free (parser.bullet);
  return parser.page;
}

const TgManualPage *
tg_manual_get_page (const char *address)
{
  static GHashTable *pages;
  g_autofree char *name = g_strndup (address, strcspn (address, "#"));
  TgManualPage *page;

  if (pages == NULL)
    pages = g_hash_table_new (g_str_hash, g_str_equal);
  page = g_hash_table_lookup (pages, name);
  if (page == NULL && (page = read_page (name)) != NULL)
    g_hash_table_insert (pages, page->name, page);
  return page;
}

GPtrArray *
tg_manual_list_pages (void)
{
  const TgManualPage *index = tg_manual_get_page (TG_MANUAL_INDEX);
  GPtrArray *pages = g_ptr_array_new ();

  if (index != NULL)
    g_ptr_array_add (pages, (gpointer) index);
  for (guint i = 0; index != NULL && i < index->links->len; i++)
    {
      const TgManualPage *page = tg_manual_get_page (index->links->pdata[i]);

      if (page != NULL && !g_ptr_array_find (pages, page, NULL))
        g_ptr_array_add (pages, (gpointer) page);
    }
  return pages;
}

int
tg_manual_page_find (const TgManualPage *page, const char *address)
{
  const char *anchor = strchr (address, '#');

  for (guint i = 0; i < page->blocks->len; i++)
    {
      const TgManualBlock *block = page->blocks->pdata[i];

      if (anchor == NULL
          || (block->kind == TG_MANUAL_HEADING && g_str_equal (block->key, anchor + 1)))
        return (int) i;
    }
  return -1;
}
