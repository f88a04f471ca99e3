//! Square-free, coprime factors of polynomials that are never expanded.

use rayon::prelude::*;
use sparse_interp::{Error, Interpolator, Result, Session};
use sparse_poly::Poly;
use zp_arith::{Field, UniPoly};

use crate::images::{Images, Source};
use crate::recipe::{Recipe, Signature, classes};
use crate::traced::Direct;
use crate::{Factor, Family, Stride};

/// The factors of a [`Family`] that hold one variable, as told apart by one image of each member.
///
/// Irreducible factors with the same exponent in every member form a class. Each class is
/// interpolated on its own from monic images, with its leading coefficient as the denominator
/// (Jinadu and Monagan, "An interpolation algorithm for computing Dixon resultants"). Only as many
/// members are probed as it takes to tell the classes apart.
pub struct Separation<'a> {
    family: &'a dyn Family,
    field: Field,
    variable: usize,
    free: Vec<usize>,
    sources: Vec<Source>,
    classes: Vec<Class>,
    /// The multiplicity of the variable itself.
    valuation: usize,
}

struct Class {
    /// In `variable^step`.
    image: UniPoly,
    signature: Signature,
    /// 0 for a class that is not wanted.
    multiplicity: usize,
}

impl<'a> Separation<'a> {
    /// Finds the classes that hold `variable` and none of the variables `absent`.
    ///
    /// `weigh` turns a class's exponents in the members into its multiplicity, or into 0 to drop it.
    ///
    /// # Errors
    /// [`Error::DegreeTooHigh`] if a degree reaches the characteristic, and [`Error::Cancelled`].
    pub fn new(
        family: &'a dyn Family,
        variable: usize,
        absent: &[usize],
        weigh: &dyn Fn(&[usize]) -> usize,
        session: &mut Session,
    ) -> Result<Self> {
        let (field, members) = (family.ring().evaluation_field(session.random()), family.members());
        // A factor without the absent variables shows in the images for two settings of them.
        let mut settings = vec![field.random_vector(family.variables(), session.random())];
        if !absent.is_empty() {
            settings.push(settings[0].clone());
            absent.iter().for_each(|&v| settings[1][v] = field.random(session.random()));
        }
        let image = |index: usize| {
            session.report().map(|()| {
                family.image(index % members, field, variable, &settings[index / members])
            })
        };
        let probed: Vec<(UniPoly, u64)> =
            (0..members * settings.len()).into_par_iter().map(image).collect::<Result<_>>()?;
        session.count_probes(probed.iter().map(|(_, probes)| probes).sum());
        let images = || probed.iter().map(|(image, _)| image);
        if images().any(|image| image.degree() as u64 >= field.characteristic()) {
            return Err(Error::DegreeTooHigh(variable));
        }
        let strides = Stride::common(images());
        let deflated: Vec<UniPoly> =
            strides.iter().zip(images()).map(|(s, image)| s.deflate(image)).collect();
        let multiplicity =
            |signature: &[usize]| signature.chunks(members.max(1)).map(weigh).min().unwrap_or(0);
        let class = |(image, signature): (UniPoly, Signature)| Class {
            multiplicity: multiplicity(&signature),
            image,
            signature,
        };
        let source = |(index, &stride): (usize, &Stride)| Source {
            member: index % members,
            setting: index / members,
            stride,
        };
        Ok(Self {
            family,
            field,
            variable,
            free: (0..family.variables())
                .filter(|v| *v != variable && !absent.contains(v))
                .collect(),
            sources: strides.iter().enumerate().map(source).collect(),
            classes: classes(&mut Direct, &deflated).into_iter().map(class).collect(),
            valuation: multiplicity(&strides.iter().map(|stride| stride.low).collect::<Vec<_>>()),
        })
    }

    fn wanted(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter().filter(|class| class.multiplicity > 0)
    }

    /// The degree and the multiplicity of each class that is wanted, without the variable itself.
    pub fn degrees(&self) -> Vec<(usize, usize)> {
        self.wanted()
            .map(|class| (class.image.degree() * self.sources[0].stride.step, class.multiplicity))
            .collect()
    }

    /// Drops the class with this index in [`Self::degrees`].
    pub fn discard(&mut self, index: usize) {
        self.classes
            .iter_mut()
            .filter(|class| class.multiplicity > 0)
            .nth(index)
            .into_iter()
            .for_each(|class| class.multiplicity = 0);
    }

    /// The members that one image probes, each with the number of its probes.
    pub fn probed(&self) -> Vec<(usize, usize)> {
        self.chosen()
            .into_iter()
            .map(|index| (self.sources[index].member, self.sources[index].stride.count))
            .collect()
    }

    /// Cheap sources that tell each wanted class from every other and from 1, by a greedy cover.
    fn chosen(&self) -> Vec<usize> {
        let absent = vec![0; self.sources.len()];
        let others = || self.classes.iter().map(|class| &class.signature).chain([&absent]);
        let pairs =
            self.wanted().flat_map(|class| others().map(move |other| (&class.signature, other)));
        let mut confused: Vec<_> = pairs.filter(|(a, b)| a != b).collect();
        let mut chosen = Vec::new();
        while !confused.is_empty() {
            let worth = |index: usize| {
                let (source, told) =
                    (self.sources[index], confused.iter().filter(|(a, b)| a[index] != b[index]));
                told.count() as f64
                    / ((1.0 + self.family.cost(source.member)) * source.stride.count as f64)
            };
            let best = (0..self.sources.len())
                .rev()
                .max_by(|&a, &b| worth(a).total_cmp(&worth(b)))
                .unwrap_or(0);
            confused.retain(|(a, b)| a[best] == b[best]);
            chosen.push(best);
        }
        chosen
    }

    /// The wanted factors: square-free, pairwise coprime and primitive.
    ///
    /// # Errors
    /// Those of [`sparse_interp::interpolate`]. [`Error::Inconsistent`] means that the images for
    /// [`Self::new`] were unlucky, which has a probability of about `degree²/2^49`.
    pub fn interpolate(
        &self,
        interpolator: &dyn Interpolator,
        session: &mut Session,
    ) -> Result<Vec<Factor>> {
        let variable =
            Poly::zero(self.family.ring(), self.family.variables()).power_like(self.variable, 1);
        let mut factors =
            Vec::from_iter((self.valuation > 0).then(|| Factor::new(variable, self.valuation)));
        let chosen = self.chosen();
        if chosen.is_empty() {
            return Ok(factors);
        }
        let sources: Vec<Source> = chosen.iter().map(|&index| self.sources[index]).collect();
        let degrees: Vec<usize> = self.wanted().map(|class| class.image.degree()).collect();
        let restricted =
            |class: &Class| chosen.iter().map(|&index| class.signature[index]).collect();
        let mut recipe = Recipe::Classes(self.wanted().map(restricted).collect());
        // A member that is a class by itself needs no leading coefficient, and half the primes.
        if let ([source], [degree]) = (&sources[..], &degrees[..])
            && source.stride.count == degree + 1
            && self.free.len() + 1 == self.family.variables()
        {
            let (primitive, probes) = self.family.is_primitive(
                source.member,
                self.field,
                self.variable,
                session.random(),
            );
            session.count_probes(probes);
            recipe = if primitive { Recipe::Unchanged } else { recipe };
        }
        let images = Images {
            family: self.family,
            variable: self.variable,
            free: self.free.clone(),
            sources,
            recipe,
            degrees,
        };
        let found = images.interpolate(interpolator, session)?;
        factors.extend(
            found
                .into_iter()
                .zip(self.wanted())
                .map(|(f, class)| Factor::new(f, class.multiplicity)),
        );
        Ok(factors)
    }
}
