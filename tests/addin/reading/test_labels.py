from hypothesis import given, settings
from hypothesis import strategies as st

from lastbuy_excel import studies
from lastbuy_excel.reading.cases.labelled import names_of
from lastbuy_excel.reading.text.units import parse_unit, unit_choices, unit_name

FIELDS = st.sampled_from(
    [(study, field) for study in studies.every() for field in study.fields.values()]
)


@settings(max_examples=500)
@given(FIELDS, st.data())
def test_a_name_is_found_however_it_is_typed(pair, data):
    study, field = pair
    name = data.draw(st.sampled_from([field.key, field.label, *field.aliases]))
    name = data.draw(st.sampled_from([str.upper, str.lower, str.title]))(name)
    name = name.replace(" ", data.draw(st.sampled_from([" ", "  ", "_", "\xa0", "-", "\n"])))
    assert (
        names_of(study)
        .find(data.draw(st.sampled_from(["{}", " {} ", "{}:", "{} *"])).format(name))
        .named
        is field
    )


@settings(max_examples=500)
@given(FIELDS, st.data())
def test_a_unit_in_a_label_is_understood(pair, data):
    study, field = pair
    unit = data.draw(st.sampled_from(unit_choices(field)))
    match = names_of(study).find(
        data.draw(st.sampled_from(["{} ({})", "{} [{}]", "{}, {}"])).format(field.label, unit)
    )
    assert match.named is field
    assert unit_name(parse_unit(match.unit, field), field) == unit


@given(
    st.sampled_from(["purchase_price", "backorder_cost", "repair_yield", "holding_cost"]),
    st.integers(1, 8),
)
def test_a_slip_is_refused_with_the_right_suggestion(key, position):
    field, names = studies.default().fields[key], names_of(studies.default())
    slip = field.label[:position] + "x" + field.label[position:]
    assert names.find(slip) is None
    assert f'the nearest is "{field.label}"' in names.unknown(slip)
