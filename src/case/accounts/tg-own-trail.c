/* Picks the trail's entries out of the log. None of the members that it shows holds study data. */
#include "case/accounts/tg-own-trail.h"

#include "case/queue/tg-finding-entries.h"
#include "case/tg-case-private.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-text-list.h"
#include "log/tg-log-verify.h"

#define MOST_FILES_SHOWN 2

typedef struct
{
  const char *type;
  const char *label;
  const char *members; /* Those to show, with spaces between; NULL for all. */
} Kind;

static const Kind kinds[] = {
  { TG_ENTRY_OPENED, N_ ("Opened the case"), NULL },
  { TG_ENTRY_SIGNED_IN, N_ ("Signed in"), "with" },
  { TG_ENTRY_SIGN_IN_FAILED, N_ ("Sign-in failed"), NULL },
  { TG_ENTRY_SIGNED_OUT, N_ ("Signed out"), NULL },
  { TG_ENTRY_CREDENTIALS_CHANGED, N_ ("Changed credentials"), NULL },
  { TG_ENTRY_REFUSED, N_ ("Was refused"), "why" },
  { TG_ENTRY_VIEWED, N_ ("Viewed"), NULL },
  { TG_ENTRY_EXPORTED, N_ ("Exported"), NULL },
  { TG_ENTRY_CLOCK, N_ ("Clock ran backwards"), NULL },
  { TG_ENTRY_CASE_CREATED, N_ ("Created the case"), NULL },
  { TG_ENTRY_IMPORT, N_ ("Imported"), "files" },
  { TG_ENTRY_REREAD, N_ ("Read files again"), "files" },
  { TG_ENTRY_WITHDRAWAL, N_ ("Withdrew a delivery"), "delivery reason" },
  { TG_ENTRY_PLAN, N_ ("Changed the plan"), "origin comment" },
  { TG_ENTRY_SIGNER_ENROLLED, N_ ("Signed for the first time"), "" },
  { TG_ENTRY_ACCOUNT_ENROLLED, N_ ("Enrolled an account"),
    "account name roles sites verification" },
  { TG_ENTRY_ACCOUNT_CHANGED, N_ ("Changed an account"), NULL },
  { TG_ENTRY_ACCOUNT_DISABLED, N_ ("Disabled an account"), NULL },
  { TG_ENTRY_ACCOUNT_ENABLED, N_ ("Enabled an account"), NULL },
  { TG_ENTRY_KEY_REVOKED, N_ ("Revoked a key"), NULL },
  { TG_ENTRY_UNBLINDED, N_ ("Unblinded an account"), NULL },
  { TG_ENTRY_POLICY, N_ ("Changed the policy"), NULL },
  { TG_ENTRY_TORN_LINE, N_ ("Recovered a torn line"), "" },
};

/* Of the review, and so not of this trail. */
static const Kind other_kinds[] = {
  { TG_ENTRY_FINDING_RAISED, N_ ("Raised a finding"), NULL },
  { TG_ENTRY_CHECK_SAVED, N_ ("Saved a check"), NULL },
  { TG_ENTRY_CHECK_RETIRED, N_ ("Retired a check"), NULL },
  { TG_ENTRY_FINDINGS_GAINED, N_ ("The next delivery brought new findings"), NULL },
  { TG_ENTRY_DECISIONS_CITED, N_ ("Cited another case’s decisions"), NULL },
  { TG_ENTRY_SIGN_OFF_APPROVED, N_ ("Approved a sign-off"), NULL },
  { TG_ENTRY_SEALED, N_ ("Sealed the case"), NULL },
  { TG_ENTRY_LOG_MERGED, N_ ("Merged the log of another copy"), NULL },
  { TG_ENTRY_BRANCH_SEEN, N_ ("Noted that a copy’s log has forked"), NULL },
  { TG_ENTRY_COPY_REJOINED, N_ ("Recovered lost entries"), NULL },
  { TG_ENTRY_WITHHELD, N_ ("This entry is kept from you"), NULL },
};

/* A rule of the policy goes by its own name. */
static const char *const member_labels[][2] = {
  { "account", N_ ("Account") },
  { "command", N_ ("Command") },
  { "comment", N_ ("Comment") },
  { "covers", N_ ("Covers") },
  { "delivery", N_ ("Delivery") },
  { "file", N_ ("File") },
  { "files", N_ ("Files") },
  { "name", N_ ("Name") },
  { "origin", N_ ("Origin") },
  { "page", N_ ("Page") },
  { "previous_time", N_ ("Time of the entry before") },
  { "program", N_ ("Program") },
  { "reason", N_ ("Reason") },
  { "roles", N_ ("Roles") },
  { "sites", N_ ("Sites") },
  { "subject", N_ ("Subject") },
  { "summary", N_ ("Summary") },
  { "verification", N_ ("How identity was verified") },
  { "what", N_ ("What") },
  { "why", N_ ("Reason") },
  { "with", N_ ("Asked for") },
};

static const struct
{
  const char *type, *member, *code, *words;
} codes[] = {
  { TG_ENTRY_SIGN_IN_FAILED, "why", "wrong-passphrase", N_ ("The passphrase was wrong") },
  { TG_ENTRY_SIGN_IN_FAILED, "why", "wrong-code", N_ ("The one-time code was wrong") },
  { TG_ENTRY_SIGN_IN_FAILED, "why", "locked-out", N_ ("Too many attempts had failed") },
  { TG_ENTRY_SIGN_IN_FAILED, "why", "no-identity", N_ ("That computer has no such identity") },
  { TG_ENTRY_SIGN_IN_FAILED, "why", "not-admitted", N_ ("The case does not admit that identity") },
  { TG_ENTRY_SIGN_IN_FAILED, "why", "no-authenticator", N_ ("No authenticator was set up") },
  { TG_ENTRY_SIGN_IN_FAILED, "why", "passphrase-outdated",
    N_ ("The passphrase had to be changed") },
  { TG_ENTRY_SIGNED_OUT, "why", "asked", N_ ("They chose to") },
  { TG_ENTRY_SIGNED_OUT, "why", "locked", N_ ("The window was locked") },
  { TG_ENTRY_SIGNED_OUT, "why", "idle", N_ ("The window was left idle") },
  { TG_ENTRY_SIGNED_OUT, "why", "closed", N_ ("The case was closed") },
  { TG_ENTRY_EXPORTED, TG_EXPORT_COVERS, TG_EXPORT_WHOLE_REVIEW, N_ ("The whole review") },
};

void
tg_entry_words_add (GString *out, const char *label, const char *text)
{
  if (text == NULL || *text == '\0')
    return;
  tg_text_add_sentence (out, _ ("%s: %s"), label, text);
  if (strchr (".!?", text[strlen (text) - 1]) == NULL)
    g_string_append_c (out, '.');
}

void
tg_entry_words_add_member (GString *out, const TgLogEntry *entry, const char *name,
                           const char *text)
{
  const char *label = name, *words = text;

  for (gsize i = 0; i < G_N_ELEMENTS (member_labels); i++)
    if (g_str_equal (member_labels[i][0], name))
      label = _ (member_labels[i][1]);
  for (gsize i = 0; i < G_N_ELEMENTS (codes); i++)
    if (g_str_equal (codes[i].type, entry->type) && g_str_equal (codes[i].member, name)
        && g_strcmp0 (codes[i].code, text) == 0)
      words = _ (codes[i].words);
  tg_entry_words_add (out, label, words);
}

static const Kind *
find_kind (const char *type)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_str_equal (kinds[i].type, type))
      return &kinds[i];
  return NULL;
}

const char *
tg_entry_type_get_label (const char *type)
{
  const Kind *kind = find_kind (type);

  for (gsize i = 0; kind == NULL && i < G_N_ELEMENTS (other_kinds); i++)
    if (g_str_equal (other_kinds[i].type, type))
      kind = &other_kinds[i];
  return kind != NULL ? _ (kind->label) : type;
}

GPtrArray *
tg_case_dup_own_trail (TgCase *self, GError **error)
{
  g_autoptr (GPtrArray) entries = NULL;
  GPtrArray *trail;

  if (!tg_case_authorise (self, TG_ACTION_READ_TRAIL, error))
    return NULL;
  entries = tg_log_dup_entries (self->log);
  trail = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_log_entry_unref);
  for (guint i = 0; i < entries->len; i++)
    if (find_kind (((const TgLogEntry *) entries->pdata[i])->type) != NULL)
      g_ptr_array_add (trail, tg_log_entry_ref (entries->pdata[i]));
  return trail;
}

static void
append_scalar (GString *out, JsonNode *node)
{
  const char *text = JSON_NODE_HOLDS_OBJECT (node)
                         ? tg_json_get_string (json_node_get_object (node), "path")
                     : JSON_NODE_HOLDS_VALUE (node) ? json_node_get_string (node)
                                                    : NULL;

  if (text != NULL)
    g_string_append (out, text);
  else if (JSON_NODE_HOLDS_VALUE (node))
    g_string_append_printf (out, "%" G_GINT64_FORMAT, json_node_get_int (node));
}

static char *
dup_member (const char *name, JsonNode *node)
{
  GString *out = g_string_new (NULL);
  JsonArray *list = JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
  const guint length = list != NULL ? json_array_get_length (list) : 0;
  const guint most = g_str_equal (name, "files") ? MOST_FILES_SHOWN : G_MAXUINT;

  if (list == NULL)
    append_scalar (out, node);
  for (guint i = 0; i < MIN (length, most); i++)
    append_scalar (g_string_append (out, i > 0 ? ", " : ""), json_array_get_element (list, i));
  if (length > most)
    g_string_append_printf (out, _ (" and %u more"), length - most);
  return g_string_free (out, FALSE);
}

static char *
dup_details (const TgLogEntry *entry, gboolean in_sentences)
{
  const char *members = find_kind (entry->type)->members;
  g_auto (GStrv) shown = members != NULL ? g_strsplit (members, " ", -1) : NULL;
  g_autoptr (JsonNode) body = tg_json_parse_object (entry->body_text.data, entry->body_text.length);
  GString *details = g_string_new (NULL);
  JsonObjectIter iter;
  const char *name;
  JsonNode *node;

  if (body == NULL)
    return g_string_free (details, FALSE);
  json_object_iter_init_ordered (&iter, json_node_get_object (body));
  while (json_object_iter_next_ordered (&iter, &name, &node))
    if (shown == NULL || g_strv_contains ((const char *const *) shown, name))
      {
        g_autofree char *text = dup_member (name, node);

        if (in_sentences)
          tg_entry_words_add_member (details, entry, name, text);
        else
          g_string_append_printf (details, "%s%s: %s", details->len > 0 ? "; " : "", name, text);
      }
  return g_string_free (details, FALSE);
}

char *
tg_own_trail_dup_sentences (const TgLogEntry *entry)
{
  return dup_details (entry, TRUE);
}

char *
tg_own_trail_dup_cell (const TgLogEntry *entry, TgOwnTrailColumn column)
{
  const char *const texts[TG_N_OWN_TRAIL_COLUMNS] = {
    [TG_OWN_TRAIL_ACTOR] = entry->actor,
    [TG_OWN_TRAIL_TYPE] = entry->type,
    [TG_OWN_TRAIL_EVENT] = tg_entry_type_get_label (entry->type),
    [TG_OWN_TRAIL_SIGNER] = entry->signer_name,
    [TG_OWN_TRAIL_HASH] = entry->hash,
  };

  if (column == TG_OWN_TRAIL_TIME)
    return tg_time_to_string (entry->time);
  return column == TG_OWN_TRAIL_DETAILS ? dup_details (entry, FALSE) : g_strdup (texts[column]);
}
