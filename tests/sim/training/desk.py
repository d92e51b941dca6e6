"""A demo with no clock and no services, worked as its page would."""

import json
from functools import cache

from wayside.files.quantities import SECOND_US
from wayside_sim.training.exercise import Audience
from wayside_sim.training.instructor import Instructor
from wayside_sim.training.story import Story
from wayside_sim.training.timetable import Timetable, load_timetable
from wayside_sim.training.virtual_session import VirtualSession
from wayside_sim.trials.sites import DEMO, shipped_sites


@cache
def story_of(site):
    return Story(shipped_sites()[site] / DEMO if isinstance(site, str) else site)


class Desk:
    def __init__(self, site, runs=None, *, with_story=False, timetable=None, settled=True):
        story = story_of(site)
        trains = load_timetable(timetable, story.scenario) if timetable else Timetable()
        self.session = VirtualSession(story, Audience(), trains, 1, with_story=with_story)
        self.run, self.exercise, self.plant = self.session.run, self.session.exercise, self.session.run.plant
        self._instructor = Instructor(self.session, runs)
        self.run.scan(0)
        if settled:
            self.run.settle()

    def ask(self, question):
        return json.loads(json.dumps(self._instructor.answer(question), allow_nan=False))

    def order(self, **order):
        return self._instructor.answer("order", order)

    def send(self, journey, speed_km_h=60):
        self.order(send=journey, speed_km_h=speed_km_h, length_m=100)

    def wait(self, seconds):
        until_us = self.plant.now_us + round(seconds * SECOND_US)
        while self.plant.now_us < until_us:
            self.run.step(until_us)

    def until(self, condition, seconds=3600):
        """Gives the plant's seconds that it took."""
        began_us = self.plant.now_us
        while not condition():
            assert self.plant.now_us < began_us + seconds * SECOND_US, self.news
            self.run.step(self.plant.now_us + SECOND_US)
        return (self.plant.now_us - began_us) / SECOND_US

    def until_quiet(self):
        dispatcher = self.exercise.dispatcher
        self.until(lambda: not (self.plant.trains or dispatcher.waiting or dispatcher.coming))

    @property
    def news(self):
        return [each.words for each in self.exercise.news]

    @property
    def objections(self):
        return [each.violation for each in self.exercise.judges.so_far().violations]
