#include "Filters/Statistics/TimeMeans.h"

#include "Filters/Grid/Metric.h"

namespace wallflow
{
namespace
{
std::vector<Moments::Product> MassFluxes(std::optional<int> density)
{
  std::vector<Moments::Product> products;
  for (int c = 0; density && c < 3; ++c)
  {
    products.push_back({ c, *density });
  }
  return products;
}
}

TimeMeans::TimeMeans(const Bins& planes, int variables, std::optional<int> density,
  const std::vector<Moments::Product>& products)
  : Places(planes)
  , Variables(variables)
  , Density(density)
  , Samples({ planes.Region, { true, true, true } }, variables, MassFluxes(density))
{
  std::copy_if(products.begin(), products.end(), std::back_inserter(this->Pairs),
    [&](const Moments::Product& product)
    { return product.size() == 2 && std::max(product[0], product[1]) < variables; });
}

Moments TimeMeans::OverPlanes(const FlowGrid& grid) const
{
  std::vector<Profile> means(this->Variables);
  std::vector<Field> fields;
  for (int variable = this->Variables - 1; variable >= 0; --variable)
  {
    Profile& mean = means[variable] = this->Samples.Means(variable);
    if (this->Density && variable < 3)
    {
      mean = mean +
        Combine(this->Samples.Central({ variable, *this->Density }), means[*this->Density],
          std::divides<>());
    }
    fields.insert(fields.begin(), { mean.data(), Precision::Double, 1 });
  }

  // The means are a field on a grid of their own, whose cells count by their share of the weight.
  const Box& region = this->Places.Region;
  Profile shares = this->Samples.Weights();
  ForEachSample(region,
    [&](const Index3& at)
    {
      const Index bin = region.Offset(at);
      const double mass = shares[bin] * (this->Density ? means[*this->Density][bin] : 1);
      shares[bin] = shares[bin] > 0
        ? mass / Metric(grid).Volume({ at, { at[0] + 1, at[1] + 1, at[2] + 1 } })
        : 0;
    });
  FlowGrid own = grid;
  own.Layout.Held[grid.Ranks->Rank()] = region;
  own.Mask = nullptr;
  own.Share = { shares.data(), Precision::Double, 1 };
  Moments planes(this->Places, this->Variables, this->Pairs);
  planes.AddBox(own, fields, region);
  return planes;
}
}
