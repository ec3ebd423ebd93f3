/* Writes a book as XML, by filling in a record's form. */
#include "bench/generate/xml.h"

static const char marcxml_form[] =
    "<record>\n"
    "  <leader>00000nam a2200000 i 4500</leader>\n"
    "  <controlfield tag=\"001\">%n</controlfield>\n"
    "  <controlfield tag=\"005\">20200101120000.0</controlfield>\n"
    "  <controlfield tag=\"008\">200101s%y    xx            000 0 %l d</controlfield>\n"
    "  <datafield tag=\"020\" ind1=\" \" ind2=\" \">\n"
    "    <subfield code=\"a\">%i</subfield>\n"
    "    <subfield code=\"q\">paperback</subfield>\n"
    "  </datafield>\n"
    "  <datafield tag=\"035\" ind1=\" \" ind2=\" \">\n"
    "    <subfield code=\"a\">(Example)%n</subfield>\n"
    "  </datafield>\n"
    "  <datafield tag=\"040\" ind1=\" \" ind2=\" \">\n"
    "    <subfield code=\"a\">Example</subfield>\n"
    "    <subfield code=\"b\">eng</subfield>\n"
    "    <subfield code=\"e\">rda</subfield>\n"
    "  </datafield>\n"
    "  <datafield tag=\"100\" ind1=\"1\" ind2=\" \">\n"
    "    <subfield code=\"a\">%a</subfield>\n"
    "    <subfield code=\"e\">author</subfield>\n"
    "  </datafield>\n"
    "  <datafield tag=\"245\" ind1=\"1\" ind2=\"0\">\n"
    "    <subfield code=\"a\">%t</subfield>\n"
    "    <subfield code=\"c\">%a</subfield>\n"
    "  </datafield>\n"
    "  <datafield tag=\"264\" ind1=\" \" ind2=\"1\">\n"
    "    <subfield code=\"b\">%p</subfield>\n"
    "    <subfield code=\"c\">%y</subfield>\n"
    "  </datafield>\n"
    "  <datafield tag=\"300\" ind1=\" \" ind2=\" \">\n"
    "    <subfield code=\"a\">320 pages</subfield>\n"
    "    <subfield code=\"c\">24 cm</subfield>\n"
    "  </datafield>\n"
    "  <datafield tag=\"336\" ind1=\" \" ind2=\" \">\n"
    "    <subfield code=\"a\">text</subfield>\n"
    "    <subfield code=\"2\">rdacontent</subfield>\n"
    "  </datafield>\n"
    "  <datafield tag=\"650\" ind1=\" \" ind2=\"4\">\n"
    "    <subfield code=\"a\">%s</subfield>\n"
    "  </datafield>\n"
    "</record>\n";

static const char onix_form[] =
    "<Product>\n"
    "  <RecordReference>%n</RecordReference>\n"
    "  <NotificationType>03</NotificationType>\n"
    "  <ProductIdentifier>\n"
    "    <ProductIDType>01</ProductIDType>\n"
    "    <IDTypeName>Stock number</IDTypeName>\n"
    "    <IDValue>%n</IDValue>\n"
    "  </ProductIdentifier>\n"
    "  <ProductIdentifier>\n"
    "    <ProductIDType>%k</ProductIDType>\n"
    "    <IDValue>%i</IDValue>\n"
    "  </ProductIdentifier>\n"
    "  <DescriptiveDetail>\n"
    "    <ProductComposition>00</ProductComposition>\n"
    "    <ProductForm>BC</ProductForm>\n"
    "    <TitleDetail>\n"
    "      <TitleType>01</TitleType>\n"
    "      <TitleElement>\n"
    "        <TitleElementLevel>01</TitleElementLevel>\n"
    "        <TitleText>%t</TitleText>\n"
    "      </TitleElement>\n"
    "    </TitleDetail>\n"
    "    <Contributor>\n"
    "      <ContributorRole>A01</ContributorRole>\n"
    "      <PersonName>%a</PersonName>\n"
    "    </Contributor>\n"
    "    <Language>\n"
    "      <LanguageRole>01</LanguageRole>\n"
    "      <LanguageCode>%l</LanguageCode>\n"
    "    </Language>\n"
    "    <Subject>\n"
    "      <SubjectSchemeIdentifier>20</SubjectSchemeIdentifier>\n"
    "      <SubjectHeadingText>%s</SubjectHeadingText>\n"
    "    </Subject>\n"
    "  </DescriptiveDetail>\n"
    "  <CollateralDetail>\n"
    "    <TextContent>\n"
    "      <TextType>03</TextType>\n"
    "      <ContentAudience>00</ContentAudience>\n"
    "      <Text textformat=\"02\"><![CDATA[<p>In <i>%t</i>, %a turns to %s.</p>]]></Text>\n"
    "    </TextContent>\n"
    "  </CollateralDetail>\n"
    "  <PublishingDetail>\n"
    "    <Publisher>\n"
    "      <PublishingRole>01</PublishingRole>\n"
    "      <PublisherName>%p</PublisherName>\n"
    "    </Publisher>\n"
    "    <PublishingDate>\n"
    "      <PublishingDateRole>01</PublishingDateRole>\n"
    "      <Date dateformat=\"05\">%y</Date>\n"
    "    </PublishingDate>\n"
    "  </PublishingDetail>\n"
    "  <ProductSupply>\n"
    "    <SupplyDetail>\n"
    "      <Supplier>\n"
    "        <SupplierRole>01</SupplierRole>\n"
    "        <SupplierName>%p</SupplierName>\n"
    "      </Supplier>\n"
    "      <ProductAvailability>21</ProductAvailability>\n"
    "      <Price>\n"
    "        <PriceType>02</PriceType>\n"
    "        <PriceAmount>12.99</PriceAmount>\n"
    "        <CurrencyCode>EUR</CurrencyCode>\n"
    "      </Price>\n"
    "    </SupplyDetail>\n"
    "  </ProductSupply>\n"
    "</Product>\n";

static void add_escaped(bl_buffer *out, const bl_phrase *phrase) {
    for (size_t i = 0; i < phrase->size; i++) {
        char byte = phrase->text[i];
        if (byte == '&' || byte == '<')
            bl_buffer_add_string(out, byte == '&' ? "&amp;" : "&lt;");
        else
            bl_buffer_add_char(out, byte);
    }
}

static const char *onix_type(const bl_phrase *isbn) {
    size_t digits = 0;
    for (size_t i = 0; i < isbn->size; i++)
        digits += isbn->text[i] != '-';
    return digits == 10 ? "02" : "15";
}

static void fill_blank(char letter, const bl_book *book, bl_buffer *out) {
    switch (letter) {
    case 'k': bl_buffer_add_string(out, onix_type(&book->isbn)); break;
    case 'n': add_escaped(out, &book->id); break;
    case 'i': add_escaped(out, &book->isbn); break;
    case 't': add_escaped(out, &book->title); break;
    case 'a': add_escaped(out, &book->author); break;
    case 'p': add_escaped(out, &book->publisher); break;
    case 'y': add_escaped(out, &book->year); break;
    case 'l': add_escaped(out, &book->language); break;
    default: add_escaped(out, &book->subject);
    }
}

static void fill_form(const char *form, const bl_book *book, bl_buffer *out) {
    for (const char *blank; (blank = strchr(form, '%')); form = blank + 2) {
        bl_buffer_add(out, form, (size_t)(blank - form));
        fill_blank(blank[1], book, out);
    }
    bl_buffer_add_string(out, form);
}

void bl_write_marcxml(const bl_book *book, bl_buffer *out) {
    fill_form(marcxml_form, book, out);
}

void bl_write_onix(const bl_book *book, bl_buffer *out) {
    fill_form(onix_form, book, out);
}
