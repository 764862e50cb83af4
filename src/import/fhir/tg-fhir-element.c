/* Resources are small, so every search is linear. */
#include "import/fhir/tg-fhir-element.h"

#include "core/tg-text.h"

TgFhirElement *
tg_fhir_element_new (TgFhirElement *parent, const char *name, const char *value)
{
  TgFhirElement *self = g_new0 (TgFhirElement, 1);

  self->name = g_strdup (name);
  self->value = g_strdup (value);
  if (parent != NULL)
    {
      *(parent->last_child != NULL ? &parent->last_child->next : &parent->first_child) = self;
      parent->last_child = self;
    }
  return self;
}

void
tg_fhir_element_free (TgFhirElement *self)
{
  while (self != NULL)
    {
      TgFhirElement *next = self->next;

      tg_fhir_element_free (self->first_child);
      g_free (self->name);
      g_free (self->value);
      g_free (self);
      self = next;
    }
}

static const TgFhirElement *
find_from (const TgFhirElement *element, TgText name)
{
  while (element != NULL && !tg_text_equal (tg_text (element->name), name))
    element = element->next;
  return element;
}

const TgFhirElement *
tg_fhir_element_find (const TgFhirElement *self, const char *name)
{
  return self != NULL ? find_from (self->first_child, tg_text (name)) : NULL;
}

const TgFhirElement *
tg_fhir_element_find_next (const TgFhirElement *self)
{
  return find_from (self->next, tg_text (self->name));
}

/* @path ends at its first bar. */
static const char *
follow (const TgFhirElement *self, const char *path)
{
  const TgText name = { path, strcspn (path, ".|") };

  for (const TgFhirElement *child = find_from (self->first_child, name); child != NULL;
       child = find_from (child->next, name))
    {
      const char *value =
          path[name.length] == '.' ? follow (child, path + name.length + 1) : child->value;

      if (value != NULL && *value != '\0')
        return value;
    }
  return NULL;
}

const char *
tg_fhir_element_get (const TgFhirElement *self, const char *paths)
{
  const char *value = self != NULL ? follow (self, paths) : NULL;
  const char *bar = strchr (paths, '|');

  return value == NULL && bar != NULL ? tg_fhir_element_get (self, bar + 1) : value;
}

gboolean
tg_fhir_element_has_code (const TgFhirElement *self, const char *code)
{
  TG_FHIR_FOR_EACH (coding, self, "coding")
    {
      if (tg_fhir_element_has_code (coding, code))
        return TRUE;
    }
  return g_strcmp0 (tg_fhir_element_get (self, "code"), code) == 0;
}
