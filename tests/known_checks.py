"""The subjects of checks that tests name by their ids."""

from copestone.core.engine.section import check_section


def subject_of(section, project, check_id):
    quick = check_section(section, project, searches=False).checks
    return (quick if check_id in quick else check_section(section, project).checks)[check_id].subject
