from gridtally.reporting.report.section import Section

SECTIONS: tuple[type[Section], ...] = ()
