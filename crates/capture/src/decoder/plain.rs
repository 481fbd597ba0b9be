//! The short way to what [`intact`](super::intact) would choose, for the usual frame: it starts
//! where the last one ended, its length is in no doubt, and a boundary or another frame follows.

use wirebench_protocol::Effort;

use super::intact::{STRONG, Search, role_rank};
use super::scene::{ANCHORED, Found, Scene};

/// The only intact frame at a place, perhaps in two roles.
#[derive(Clone, Copy)]
pub struct Roles(Found, Option<Found>);

impl Scene<'_> {
    /// The frame just after the last, if it is beyond doubt.
    #[inline]
    pub fn plain_frame(&mut self, search: &mut Search) -> Option<Found> {
        let known = search.follower.take().filter(|known| known.0.start == self.frame_end);
        let Roles(mut found, other) = known.or_else(|| self.roles_at(self.frame_end))?;
        if let Some(other) = other {
            let rank = |it: &Found| role_rank(it, self.expectation(it).preference);
            found = if rank(&other) > rank(&found) { other } else { found };
        }
        if found.evidence < STRONG {
            return None;
        }
        found.fills_its_place = self.is_boundary(found.end);
        if !found.fills_its_place {
            let follower = self.roles_at(found.end)?;
            // When its turn comes it is due a thorough look.
            search.follower = (self.effort_at(found.end) == Effort::Thorough).then_some(follower);
        }
        Some(found)
    }

    #[inline(always)]
    fn roles_at(&mut self, at: usize) -> Option<Roles> {
        self.with_intact(at, |scene, stack| {
            let mut roles = None;
            for index in stack {
                let Some(found) = scene.as_intact(at, scene.candidates[index]) else { continue };
                roles = match roles {
                    _ if found.evidence < ANCHORED => return None,
                    None => Some(Roles(found, None)),
                    Some(Roles(first, None)) if first.end == found.end => {
                        Some(Roles(first, Some(found)))
                    }
                    _ => return None,
                };
            }
            roles
        })
    }
}
