"""Last time buys for a whole list of parts."""

from lastbuy_excel.declaration.outputs import FirstScreen
from lastbuy_excel.studies import last_time_buy
from lastbuy_excel.studies.history.tabs import demand_tabs
from lastbuy_excel.studies.parts_list import about, advice, example, figures, inputs, outlook, tabs
from lastbuy_excel.studies.parts_list.case import Case
from lastbuy_excel.studies.parts_list.reading_tab import READING_TAB
from lastbuy_excel.studies.parts_list.single import single_study
from lastbuy_excel.study import Study

STUDY: Study[Case] = Study(
    key="parts-list",
    title="Parts list",
    question="Many parts go out of production: how many of each to buy, maybe within one budget?",
    sections=inputs.SECTIONS,
    input_tables=inputs.TABLES,
    case=Case,
    recommendation=advice.recommendation,
    warnings=advice.warnings,
    failures=lambda case: len(case.failed),
    first_screen=FirstScreen(
        (
            *("shared_budget", "aim", "end_date", "horizon", "backorder_cost", "min_availability"),
            *("repairable", "repair_cost", "repair_yield", "holding_cost", "salvage_value"),
            *("interest_rate", "interval_months"),
        ),
        "urgent",
        outlook.SPEND_CHART,
    ),
    blank=last_time_buy.inputs.BLANK,
    figures=figures.FIGURES,
    panels=(),
    tabs=(
        *tabs.TABS,
        READING_TAB,
        *demand_tabs(inputs.MOST_PARTS),
    ),
    example=example.EXAMPLE,
    about=about.ABOUT,
    live=False,
    csv_table="parts",
    one_row=lambda case, names: (last_time_buy.STUDY, single_study(case, names)),
    borrowed=(last_time_buy.STUDY,),
)
